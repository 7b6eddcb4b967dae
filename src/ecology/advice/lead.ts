// The advice of the population model in words: the answer, what it rests on, and what the data cannot tell.

import { standardDeviation } from "../../numerics/summaries.ts";
import { chanceInWords } from "../chance.ts";
import { type ColonyYear, tagYears } from "../population/lead/data.ts";
import { type ColonyFit, lastYearOf, misfitsOf } from "../population/lead/fit.ts";
import { parametersOf } from "../population/lead/parameters.ts";
import { toScale } from "../population/lead/priors.ts";
import type { Projection } from "../projections/projection.ts";
import type { Envelope } from "../projections/statistics.ts";
import { listYears } from "../years.ts";
import { FEWEST_DRAWS, type PriorShift } from "./prior-shifts.ts";

export interface Lead {
  colony: string;
  /** The moult counts, in females, and the same quantity as fitted. */
  counts: { year: number; females: number }[];
  fitted: Envelope[];
  /** What it was fitted to, in words. */
  data: string[];
  /** One or two plain sentences. Empty if the fit did not converge. */
  answer: string;
  limits: { title: string; text: string }[];
  priors: PriorShift[];
}

/** Below this chance that mortality is higher when prey are scarce, the link is not taken as shown. */
const CLEAR_LINK = 0.9;

const two = (value: number): string => value.toFixed(2);

/** The posterior chance that mortality is higher when prey are scarce. */
function linkChance({ draws: { alpha, beta } }: Pick<ColonyFit, "draws">): number {
  return beta ? beta.filter((value, draw) => value > alpha![draw]!).length / beta.length : Number.NaN;
}

export function dataInWords({ data }: Pick<ColonyFit, "data">): string[] {
  const series: [keyof ColonyYear, string][] = [
    ["moult", "moult counts"],
    ["juvenileProportion", "juvenile proportions"],
    ["pairs", "breeding pairs"],
    ["survival", "published survival"],
    ["prey", data.sardine ? `${data.sardine.species} surveys` : "the prey index"],
  ];
  return [
    ...series.flatMap(([field, words]) => {
      const years = data.years.filter((it) => it[field] !== null).map(({ year }) => year);
      return years.length > 0 ? [`${words} of ${listYears(years)}`] : [];
    }),
    ...data.tags.map((it) => `${it.name} tags of ${it.arrays.firstYear}-${tagYears(it).at(-1)! + 1}`),
  ];
}

/** The least and the most that a result becomes as one prior at a time is moved. */
function rangeOver(shifts: readonly PriorShift[], field: "fishingRatio" | "changeFished"): string {
  const usable = shifts.filter(({ effectiveDraws }) => effectiveDraws >= FEWEST_DRAWS);
  const ranges = [...new Set(usable.map((it) => it.distribution))].map((distribution) => {
    const values = usable.filter((it) => it.distribution === distribution).map((it) => it[field]);
    return `${two(Math.min(...values))} to ${two(Math.max(...values))} (${distribution})`;
  });
  return ranges.join(" and ");
}

/** What the population model adds to any projection's caveats, the most important first. */
export function leadCaveats(fit: ColonyFit, shifts: readonly PriorShift[], lastSurvey: number): string[] {
  const [chance, changes] = [linkChance(fit), rangeOver(shifts, "changeFished")];
  const misfits = misfitsOf(fit);
  return [
    chance < CLEAR_LINK &&
      `The data show no clear link between prey and survival (a chance of ${chanceInWords(chance)} that scarce prey lower it), so the fishing ratio owes much to the priors.`,
    misfits.length > 0 && `The model fails its predictive check for ${misfits.join(" and ")}.`,
    lastSurvey < lastYearOf(fit) &&
      `The last sardine survey is of ${lastSurvey}, so the rule is simulated from ${lastSurvey + 1}, before the counts end.`,
    `Trust the fishing ratio more than the changes in numbers, which are fragile${changes && `: as one prior at a time is moved, the ratio of end to start with fishing is ${changes}`}.`,
  ].filter((caveat) => caveat !== false);
}

function thresholdLimit(fit: ColonyFit): string {
  const gamma = fit.summaries.find(({ name }) => name === "gamma");
  const link = `The chance that survival is lower when prey are scarce is ${chanceInWords(linkChance(fit))}.`;
  if (!gamma) return `${link} This fit assumes a smooth curve, and does not test for a threshold.`;
  return (
    `${link} The curve turns at ${two(gamma.median)} on the prey's scale (90% interval ${two(gamma.q5)} to ` +
    `${two(gamma.q95)}), but the model assumes that it turns, so that is no evidence of a threshold.`
  );
}

function immigrationLimit(fit: ColonyFit): string | undefined {
  const levels = parametersOf(fit).filter(({ prior }) => prior === "immigration");
  if (levels.length === 0) return undefined;
  const kept = (name: string): number =>
    standardDeviation(fit.draws[name]!.map((value) => toScale("ln", value))) / fit.priors.immigration.sd;
  const shares = levels.map(({ name }) => `${Math.round(100 * kept(name))}% (from ${name.split("_")[1]})`);
  return (
    "Immigrants are never counted, and are only inferred from growth that breeding does not explain. " +
    `The posterior keeps ${shares.join(", ")} of its prior's spread. The projections assume that none arrive.`
  );
}

function shareLimit({ data, summaries }: ColonyFit): string | undefined {
  const ratios = data.years.flatMap(({ year, pairs }) =>
    pairs ? [{ year, ratio: pairs / summaries.find(({ name }) => name === `mature_${year}`)!.median }] : [],
  );
  if (ratios.length === 0) return undefined;
  if (!data.years.some(({ moult }) => moult))
    return "With no moult counts, the share of females that breed comes from its prior alone, and so does the colony's size.";
  const [least, most] = [Math.min, Math.max].map(
    (pick) => ratios.find((it) => it.ratio === pick(...ratios.map(({ ratio }) => ratio)))!,
  );
  return (
    `Counted pairs run from ${two(least!.ratio)} (${least!.year}) to ${two(most!.ratio)} (${most!.year}) times the mature females. ` +
    (most!.ratio > 1 ? "Above 1 the two kinds of count disagree. " : "") +
    "The model lets that share drift, and cannot tell skipped breeding from miscounting."
  );
}

export function limitsOf(fit: ColonyFit, shifts: readonly PriorShift[]): Lead["limits"] {
  const ratios = rangeOver(shifts, "fishingRatio");
  const limits = {
    "Whether there is a threshold": thresholdLimit(fit),
    "Future numbers":
      ratios &&
      `They depend on the priors. When one prior at a time is moved, the fishing ratio stays within ${ratios}.`,
    "How many birds immigrate": immigrationLimit(fit),
    "The true share breeding": shareLimit(fit),
    "Fishing's other effects":
      "Only adult and juvenile survival respond to the sardine here. Breeding success, anchovy and fishing close to the island play no part.",
  };
  return Object.entries(limits).flatMap(([title, text]) => (text ? [{ title, text }] : []));
}

function fewer(ratio: number): string {
  const percent = Math.round(100 * Math.abs(1 - ratio));
  return percent === 0 ? "about as many" : `${percent}% ${ratio < 1 ? "fewer" : "more"}`;
}

/** `fished` has one projection for each distribution of the sardine. */
export function answerOf(fit: ColonyFit, fished: readonly Projection[], meaningless: string | undefined): string {
  if (fit.faults.length > 0) return "";
  const { rule, envelopes, origin } = fished[0]!;
  if (meaningless) return `These data give no advice on fishing under ${rule}. ${meaningless}`;
  const [first, ...others] = fished.map(({ toNoFishing, distribution }) => ({
    by: fewer(toNoFishing.ratio),
    distribution,
  }));
  const otherwise = others.map(({ by, distribution }) => `, and ${by} if they lie as in ${distribution}`).join("");
  const intervals = fished.map(
    ({ toNoFishing: { ratio, lower, upper } }) => `${two(ratio)} (${two(lower!)} to ${two(upper!)})`,
  );
  const doubt = linkChance(fit) < CLEAR_LINK ? ", but the data show no clear link between prey and survival" : "";
  return (
    `${origin === "simulated" ? "On simulated input, fishing" : "Fishing"} under ${rule} leaves ${first!.by} adult penguins at ` +
    `${fit.data.colony} in ${envelopes.at(-1)!.year} ${first!.by.includes("%") ? "than" : "as"} no fishing would, if the sardine lie as in ` +
    `${first!.distribution}${otherwise}. The fishing ratio, with the range of 80% of futures, is ${intervals.join(" and ")}${doubt}.`
  );
}
