// The handful of numbers that a working group takes away, each with what it must know about it.
import { comparatorOf, type Projection } from "../projections/projection.ts";
import type { Estimate } from "../projections/statistics.ts";
import type { SpreadTest } from "./spread-test.ts";

export interface Headline {
  /** Names the number in every year's advice. Those of the study's own fit have no prefix. */
  quantity: string;
  statistic: "fishing_ratio" | "change_fished" | "change_unfished" | "decline_probability" | "spread_shift";
  label: string;
  estimate: number;
  lower: number;
  upper: number;
  /** What `lower` and `upper` are. */
  interval: string;
  mcse: number;
  basis: Pick<Projection, "fit" | "rule" | "distribution" | "horizon" | "sardineSource" | "converged" | "origin">;
  caveats: string[];
}

export interface Advice {
  /** The name of the study's own fit. Headlines from any other are for comparison. */
  own: string;
  headlines: Headline[];
}

const TRAJECTORIES = "80% of trajectories";
const MONTE_CARLO = "95% Monte Carlo";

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
  const forms = ["constant spread", "equation 4.9 of Robinson (2013)"];
  const subject = `With ${(used === "printed" ? forms : forms.reverse()).join(" in place of ")}`;
  if (after.length === 0) return `${subject} there is no fit to compare: ${fault}.`;
  const shown = ({ ratio }: Estimate): string => (Number.isFinite(ratio) ? ratio.toFixed(2) : "undefined");
  const moves = (which: "toNoFishing" | "fished"): string =>
    before
      .map((was, i) => `from ${shown(was[which])} to ${shown(after[i]![which])} (${was.distribution})`)
      .join(" and ");
  return (
    `${subject}${refitted ? "" : ", in the projected years only"}, the fishing ratio moves ${moves("toNoFishing")}. ` +
    `The change with fishing moves ${moves("fished")}.${fault ? ` Do not rely on that refit: ${fault}.` : ""}`
  );
}

function caveatsOf(fished: Projection, spread: SpreadTest): string[] {
  const { origin, converged, fromPosterior, sardineSource, toNoFishing, envelopes, distribution } = fished;
  const { ratio, mcse } = toNoFishing;
  return [
    origin === "simulated" && "This rests on simulated input, and is no evidence about real penguins.",
    !converged && "The fit did not converge. Do not rely on it.",
    !fromPosterior && "It starts from point estimates, so its intervals leave out the uncertainty of the parameters.",
    sardineSource === "built-in" &&
      "Future sardine come from a built-in model that only approximates the fishery's own.",
    (Number.isNaN(ratio) || envelopes.at(-1)!.median < 1) &&
      `With sardine as in ${distribution} the median colony dies out, so the fishing ratio says little.`,
    spread.used === "printed" &&
      ratio + 2 * mcse > 1 &&
      "A fishing ratio near or above 1 is no evidence that fishing is harmless: equation 4.9 makes crashes likeliest when sardine are plentiful.",
    spreadCaveat(spread),
  ].filter((caveat) => caveat !== false);
}

/** `among` holds the comparator of `fished`. */
export function headlinesOf(
  fished: Projection,
  among: readonly Projection[],
  spread: SpreadTest,
  prefix: string,
): Headline[] {
  const { fit, rule, distribution, horizon, sardineSource, converged, origin, toNoFishing } = fished;
  const basis = { fit, rule, distribution, horizon, sardineSource, converged, origin };
  const caveats = caveatsOf(fished, spread);
  const headline = (statistic: Headline["statistic"], label: string, figures: Figures): Headline => ({
    quantity: `${prefix}${statistic}_${distribution}`,
    statistic,
    label,
    ...figures,
    basis,
    caveats,
  });
  const [before, after] = [spread.before, spread.after].map(
    (outcomes) => outcomes.find((it) => it.distribution === distribution)?.toNoFishing,
  );
  // The two share their random numbers, so adding their variances overstates the error.
  const shift = simulationOnly(
    (after?.ratio ?? Number.NaN) - before!.ratio,
    Math.hypot(after?.mcse ?? Number.NaN, before!.mcse),
  );
  const { ratio, lower, upper, mcse } = toNoFishing;
  return [
    headline("fishing_ratio", "fishing ratio (with / without)", {
      estimate: ratio,
      lower: lower!,
      upper: upper!,
      mcse,
      interval: TRAJECTORIES,
    }),
    headline("change_fished", "change with fishing (end / start)", change(fished)),
    headline("change_unfished", "change without fishing", change(comparatorOf(fished, among))),
    headline(
      "decline_probability",
      "chance of a decline with fishing",
      simulationOnly(fished.declineProbability, fished.declineMcse, [0, 1]),
    ),
    {
      ...headline(
        "spread_shift",
        `ratio's move with ${spread.used === "printed" ? "constant spread" : "equation 4.9"}`,
        shift,
      ),
      basis: { ...basis, converged: converged && !spread.fault },
    },
  ];
}
