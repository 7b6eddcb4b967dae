// The handful of numbers that a working group takes away, each with what it must know about it.

import { NOT_CONVERGED } from "../population/lead/fit.ts";
import { comparatorOf, type Projection } from "../projections/projection.ts";
import type { Estimate } from "../projections/statistics.ts";
import type { YearSpan } from "../years.ts";
import type { Lead } from "./lead.ts";
import type { SpreadTest } from "./spread-test.ts";

export interface Headline {
  /** Names the number in every year's advice. Those of the study's own fit have no prefix. */
  quantity: string;
  statistic: "fishing_ratio" | "change_fished" | "change_unfished" | "decline_probability" | "spread_shift";
  label: string;
  /** A title that can stand alone. */
  words: string;
  estimate: number;
  lower: number;
  upper: number;
  /** What `lower` and `upper` are. */
  interval: string;
  mcse: number;
  basis: Pick<Projection, "fit" | "rule" | "distribution" | "horizon" | "sardineSource" | "converged" | "origin">;
  /** The first and last projected years. */
  years: YearSpan;
  caveats: string[];
  /** Why the number says nothing about fishing, if it does not. */
  meaningless?: string;
}

export interface Advice {
  /** The name of the study's own fit. Headlines from any other are for comparison. */
  own: string;
  headlines: Headline[];
  /** Only if that fit is of the population model. */
  lead?: Lead;
}

const TRAJECTORIES = "80% of trajectories";
const MONTE_CARLO = "95% Monte Carlo";

const SPREAD_MATTERS =
  "This depends on how mortality's spread between years varies with the sardine. Only a second fit, with the other form of that spread, can say by how much.";
/** A rule that closes the fishery in more than this share of years can hardly differ from no fishing. */
const HARDLY_FISHES = 0.95;

type Figures = Pick<Headline, "estimate" | "lower" | "upper" | "interval" | "mcse">;

function simulationOnly(estimate: number, mcse: number, [least, most] = [-Infinity, Infinity]): Figures {
  const [lower, upper] = [Math.max(least, estimate - 1.96 * mcse), Math.min(most, estimate + 1.96 * mcse)];
  return { estimate, lower, upper, mcse, interval: MONTE_CARLO };
}

function change({ ratio, mcse, envelopes }: Projection): Figures {
  const [{ median }, { lower, upper }] = [envelopes[0]!, envelopes.at(-1)!];
  return { estimate: ratio, lower: lower / median, upper: upper / median, mcse, interval: TRAJECTORIES };
}

function spreadCaveat({ used, refitted, before, after, fault }: SpreadTest): string {
  if (!refitted) return SPREAD_MATTERS;
  const forms = ["constant spread", "equation 4.9 of Robinson (2013)"];
  const subject = `With ${(used === "printed" ? forms : forms.reverse()).join(" in place of ")}`;
  if (after.length === 0) return `${subject} there is no fit to compare: ${fault}.`;
  const shown = ({ ratio }: Estimate): string => (Number.isFinite(ratio) ? ratio.toFixed(2) : "undefined");
  const moves = (which: "toNoFishing" | "fished"): string =>
    before
      .map((was, i) => `from ${shown(was[which])} to ${shown(after[i]![which])} (${was.distribution})`)
      .join(" and ");
  return (
    `${subject}, the fishing ratio moves ${moves("toNoFishing")}. ` +
    `The change with fishing moves ${moves("fished")}.${fault ? ` Do not rely on that refit: ${fault}.` : ""}`
  );
}

function whyMeaningless({
  sardineDoubt,
  toNoFishing,
  envelopes,
  distribution,
  catches,
}: Projection): string | undefined {
  if (sardineDoubt) return sardineDoubt;
  if (Number.isNaN(toNoFishing.ratio) || envelopes.at(-1)!.median < 1)
    return `With sardine as in ${distribution} the median colony dies out, so the fishing ratio says little.`;
  if (!catches || catches.closure <= HARDLY_FISHES) return undefined;
  const percent = (100 * catches.closure).toFixed(1);
  return `The rule closes the fishery in ${percent}% of years, so the fishing ratio compares no fishing with no fishing.`;
}

interface Context {
  prefix: string;
  /** Of the thesis's model. */
  spread?: SpreadTest;
  caveats?: readonly string[];
}

function caveatsOf(fished: Projection, { spread, caveats = [] }: Context): string[] {
  const { origin, converged, fromPosterior, sardineSource, toNoFishing, model } = fished;
  return [
    origin === "simulated" && "This rests on simulated input, and is no evidence about real penguins.",
    !converged && NOT_CONVERGED,
    whyMeaningless(fished),
    ...caveats,
    !fromPosterior && "It starts from point estimates, so its intervals leave out the uncertainty of the parameters.",
    sardineSource === "built-in" &&
      "Future sardine come from a built-in model that only approximates the fishery's own.",
    spread?.used === "printed" &&
      toNoFishing.ratio + 2 * toNoFishing.mcse > 1 &&
      "A fishing ratio near or above 1 is no evidence that fishing is harmless: equation 4.9 makes crashes likeliest when sardine are plentiful.",
    model !== "population" && (spread ? spreadCaveat(spread) : SPREAD_MATTERS),
  ].filter((caveat) => typeof caveat === "string");
}

const NO_FIGURES = { estimate: Number.NaN, lower: Number.NaN, upper: Number.NaN, mcse: Number.NaN };

/** `among` holds the comparator of `fished`. */
export function headlinesOf(fished: Projection, among: readonly Projection[], context: Context): Headline[] {
  const { fit, rule, distribution, horizon, sardineSource, converged, origin, toNoFishing, envelopes } = fished;
  const { prefix, spread } = context;
  const basis = { fit, rule, distribution, horizon, sardineSource, converged, origin };
  const caveats = caveatsOf(fished, context);
  const headline = (statistic: Headline["statistic"], label: string, figures: Figures): Headline => {
    const title = label.replace(/ \(.*/, "");
    return {
      quantity: `${prefix}${statistic}_${distribution}`,
      statistic,
      label,
      words: `${title[0]!.toUpperCase()}${title.slice(1)}, sardine as in ${distribution}${prefix && ` (${fit})`}`,
      ...figures,
      ...(fished.sardineDoubt ? NO_FIGURES : {}),
      basis,
      years: { from: envelopes[0]!.year, to: envelopes.at(-1)!.year },
      caveats,
      meaningless: statistic === "fishing_ratio" ? whyMeaningless(fished) : fished.sardineDoubt,
    };
  };
  const { ratio, lower, upper, mcse } = toNoFishing;
  const paired = { estimate: ratio, lower: lower!, upper: upper!, mcse, interval: TRAJECTORIES };
  const decline = simulationOnly(fished.declineProbability, fished.declineMcse, [0, 1]);
  const headlines = [
    headline("fishing_ratio", "fishing ratio (with / without)", paired),
    headline("change_fished", "change with fishing (end / start)", change(fished)),
    headline("change_unfished", "change without fishing", change(comparatorOf(fished, among))),
    headline("decline_probability", "chance of a decline with fishing", decline),
  ];
  if (!spread?.refitted) return headlines;

  const [before, after] = [spread.before, spread.after].map(
    (outcomes) => outcomes.find((it) => it.distribution === distribution)?.toNoFishing,
  );
  // The two share their random numbers, so adding their variances overstates the error.
  const shift = simulationOnly(
    (after?.ratio ?? Number.NaN) - before!.ratio,
    Math.hypot(after?.mcse ?? Number.NaN, before!.mcse),
  );
  const label = `ratio's move with ${spread.used === "printed" ? "constant spread" : "equation 4.9"}`;
  return [
    ...headlines,
    { ...headline("spread_shift", label, shift), basis: { ...basis, converged: converged && !spread.fault } },
  ];
}
