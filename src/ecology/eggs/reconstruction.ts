// A colony's past size, from the fall in its egg harvests.
import { leastSquares } from "../../numerics/linear/least-squares.ts";
import { mean, range } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import { Colony, shareLeft } from "./colony.ts";
import { ratesBy } from "./harvest.ts";
import { type EggYear, fledglingsPerPair, harvestOf, layEggs } from "./laying.ts";
import { meanOf, moments, type Simulated, type Summary, summarise } from "./monte-carlo.ts";
import { eachSet, type Laying, type ParameterSets, type Quarters, type Vitals } from "./parameters.ts";

/** The largest annual harvest in decade d is first − fallPerDecade·d. */
export interface HarvestLine {
  first: number;
  fallPerDecade: number;
}

/** Exactly one of these. */
export interface HarvestRecord {
  largestByDecade?: number[];
  line?: HarvestLine;
  /** In place of records: the line that gives these mean numbers of pairs in the first and last years. */
  standIn?: { firstPairs: number; lastPairs: number };
}

export interface ReconstructionChoices {
  firstYear: number;
  lastYear: number;
  shares: Quarters;
  step: number;
  harvests: HarvestRecord;
  /** Years that get percentiles, besides the first and the last. */
  alsoYears: number[];
}

export const sizes = ["birds", "pairs", "eggs"] as const;
type Size = (typeof sizes)[number];

export interface Reconstruction {
  sampler: string;
  line: HarvestLine;
  /** The share of sets in which even the highest rate leaves the colony above the target. */
  shortOfTarget: Simulated;
  ofNaturalProduction: Summary;
  ofAllEggs: Summary;
  /** `eggs` is the harvest. */
  annual: ({ year: number } & Record<Size, { mean: number; sd: number }>)[];
  summaries: ({ year: number } & Record<Size, Summary>)[];
}

function lineThrough(largest: readonly number[]): HarvestLine {
  const { estimates } = leastSquares([largest.map(() => 1), largest.map((_, decade) => -decade)], largest);
  return { first: estimates[0]!, fallPerDecade: estimates[1]! };
}

interface Search {
  laying: Laying;
  shares: Quarters;
  /** The rates of harvest to try, rising. */
  rates: number[];
  years: number;
  fall: number;
}

interface Matched {
  vitals: Vitals;
  rate: number;
  eggs: EggYear;
  reached: boolean;
}

/**
 * The first rate at which pairs fall by more than `fall`. The colony is monotone in its fledglings, but these need not
 * be in the rate, so the bisection is on their lowest value so far.
 */
function matchFall(vitals: Vitals, { laying, shares, rates, years, fall }: Search): Matched {
  const natural = layEggs(vitals, laying).laid;
  const eggsAt = (rate: number): EggYear => layEggs(vitals, laying, harvestOf(rate * natural, shares));
  const fewest = [fledglingsPerPair(vitals, eggsAt(0))];
  for (let i = 1; i < rates.length; i++)
    fewest[i] = Math.min(fewest[i - 1]!, fledglingsPerPair(vitals, eggsAt(rates[i]!)));
  let tooLow = 0;
  let enough = rates.length;
  while (enough - tooLow > 1) {
    const middle = (tooLow + enough) >> 1;
    if (1 - shareLeft(vitals, fewest[middle]!, years).pairs > fall) enough = middle;
    else tooLow = middle;
  }
  const rate = rates[enough] ?? rates.at(-1)!;
  return { vitals, rate, eggs: eggsAt(rate), reached: enough < rates.length };
}

/** Harvests and pairs are matched by their proportional falls, since eggs and pairs have different units. */
export function reconstruct(sample: ParameterSets, choices: ReconstructionChoices): Reconstruction {
  const { firstYear, lastYear, shares, harvests } = choices;
  const { standIn, largestByDecade } = harvests;
  const years = lastYear - firstYear;
  const known = largestByDecade ? lineThrough(largestByDecade) : harvests.line;
  const fall = known
    ? (years * known.fallPerDecade) / (10 * known.first)
    : 1 - standIn!.lastPairs / standIn!.firstPairs;
  if (!(fall > 1e-9 && fall < 1)) {
    throw new DataError(
      `These harvests change by ${(-100 * fall).toFixed(0)}% from ${firstYear} to ${lastYear}. The model needs a fall of ` +
        "between 0 and 100%. Check the setting harvests.",
    );
  }
  const search = { laying: sample.laying, shares, rates: ratesBy(choices.step), years, fall };
  const matched = eachSet(sample).map((vitals) => matchFall(vitals, search));
  if (matched.some(({ eggs }) => !(eggs.taken > 0))) {
    throw new DataError(
      "Some parameter sets lay no eggs in the quarters that are harvested. Check the setting shares.",
    );
  }
  const first = known?.first ?? standIn!.firstPairs / mean(matched.map(({ eggs }) => 1 / eggs.taken));

  const colonies = matched.map(({ vitals, eggs }) => {
    const size = first / eggs.taken / new Colony(vitals.adultSurvival).pairs(vitals);
    return new Colony(vitals.adultSurvival, size);
  });
  const column = (): Float64Array => new Float64Array(matched.length);
  const now = { birds: column(), pairs: column(), eggs: column() };
  const describe = <T>(by: (values: Float64Array) => T): Record<Size, T> => ({
    birds: by(now.birds),
    pairs: by(now.pairs),
    eggs: by(now.eggs),
  });
  const summaries: Reconstruction["summaries"] = [];
  const annual = range(firstYear, lastYear).map((year) => {
    for (let i = 0; i < matched.length; i++) {
      const { vitals, eggs } = matched[i]!;
      const colony = colonies[i]!;
      now.birds[i] = colony.birds();
      now.pairs[i] = colony.pairs(vitals);
      now.eggs[i] = now.pairs[i]! * eggs.taken;
      colony.step(vitals, fledglingsPerPair(vitals, eggs));
    }
    if ([firstYear, lastYear, ...choices.alsoYears].includes(year)) summaries.push({ year, ...describe(summarise) });
    return { year, ...describe(moments) };
  });
  return {
    sampler: sample.sampler,
    line: known ?? { first, fallPerDecade: (10 * first * fall) / years },
    shortOfTarget: meanOf(matched.map(({ reached }) => Number(!reached))),
    ofNaturalProduction: summarise(Float64Array.from(matched, ({ rate }) => rate)),
    ofAllEggs: summarise(Float64Array.from(matched, ({ eggs }) => eggs.taken / eggs.laid)),
    annual,
    summaries,
  };
}
