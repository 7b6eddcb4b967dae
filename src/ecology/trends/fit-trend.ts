// Totals and the decline over three generations, as Sherley et al. (2024, Ostrich 95: 181-187) took them from JARA.
import { randomStream } from "../../numerics/random.ts";
import { mean, median, range, standardDeviation } from "../../numerics/summaries.ts";
import { DataError, type Warn } from "../data-error.ts";
import { type Census, censusTitle } from "./census.ts";
import { ColonyFilter, type Variances } from "./filter.ts";
import { centralInterval, type Interval, medianMcse, shortestInterval } from "./intervals.ts";
import { project } from "./projection.ts";
import { type Category, categoryOf, categoryShares, generationsOf } from "./red-list.ts";
import { drawVariances } from "./variances.ts";

export interface TrendSettings {
  generation: number;
  countSd: number;
  draws: number;
}

export interface YearEstimate extends Interval {
  year: number;
  projected: boolean;
}

export interface ColonyTrend {
  colony: string;
  /** d: the mean yearly change in log numbers. */
  drift: Interval;
  /** In percent, over the window of the fit. */
  change: Interval;
  /** Medians. They do not add up to the total. */
  years: (YearEstimate & { count: number | null })[];
}

export interface TrendFit {
  region: string;
  ahead: number;
  /** The middle years of the two three-year windows that are compared. */
  from: number;
  to: number;
  lastYear: number;
  /** In percent: negative for a decline. */
  change: Interval & { mcse: number };
  /** Of the median change. */
  category: Category;
  shares: Record<Category, number>;
  /** The median yearly change in the log of the total, in the years that are not projected. */
  growth: Interval;
  processSd: Interval;
  observationSd: Interval;
  /** Means. */
  total: (YearEstimate & { mcse: number })[];
  colonyCount: number;
  /** Only where they were asked for. */
  colonies: ColonyTrend[];
  /** Why the change needs care, in whole sentences. */
  caveats: string[];
}

export interface Trends {
  generation: number;
  /** What was counted, in the plural. */
  unit: string;
  /** All colonies, then each region, then each window that ends ahead. */
  fits: TrendFit[];
}

/** For each year, every draw. */
type Paths = Float64Array[];

/** Colonies' own intervals cost more than all the rest, and are no better for more draws than this. */
const COLONY_DRAWS = 4000;
/** Of the ratio of late to early numbers. Past this, the correction for uncertainty is shaping the answer. */
const LARGE_CORRECTION = 1.15;

const blankPaths = (years: number, draws: number): Paths =>
  Array.from({ length: years }, () => new Float64Array(draws));

/** Each draw's change from the median of three years to the median of the last three. */
function changes(paths: Paths, three: number): Float64Array {
  const around = (t: number, draw: number): number => {
    const [a, b] = [paths[t - 1]![draw]!, paths[t]![draw]!];
    return Math.max(Math.min(a, b), Math.min(Math.max(a, b), paths[t + 1]![draw]!));
  };
  const last = paths.length - 1;
  return paths[0]!.map((_, draw) => 100 * (around(last - 1, draw) / around(last - three, draw) - 1));
}

function growthRates(totals: Paths): Float64Array {
  const steps = new Float64Array(totals.length - 1);
  const [below, above] = [(steps.length - 1) >> 1, steps.length >> 1];
  return totals[0]!.map((_, draw) => {
    for (let t = 0; t < steps.length; t++) steps[t] = totals[t + 1]![draw]! / totals[t]![draw]!;
    steps.sort();
    return Math.log(steps[below]! * steps[above]!) / 2;
  });
}

/** Turns one year's draws of x into numbers, adds them to both totals, and returns the variance s² of x. */
function addToTotals(draws: Float64Array, plain: Float64Array, corrected: Float64Array): number {
  const n = draws.length;
  let sum = 0;
  let squares = 0;
  for (let i = 0; i < n; i++) {
    const offset = draws[i]! - draws[0]!;
    sum += offset;
    squares += offset * offset;
  }
  const variance = (squares - (sum * sum) / n) / (n - 1);
  const correction = Math.exp(-variance / 2);
  for (let i = 0; i < n; i++) {
    const number = Math.exp(draws[i]!);
    draws[i] = number;
    plain[i]! += number;
    corrected[i]! += number * correction;
  }
  return variance;
}

/** Each colony has its own random numbers, so a change to one colony's counts adds little noise to a comparison. */
function drawColony(filter: ColonyFilter, variances: Variances[], generation: number, into: Paths, seed: string[]) {
  const random = randomStream(seed[0]!, ...seed.slice(1));
  const path = new Float64Array(into.length);
  const drifts = new Float64Array(variances.length);
  for (let draw = 0; draw < variances.length; draw++) {
    const drift = filter.draw(variances[draw]!, random, path);
    project(path, { counted: filter.logCounts.length, generation, drift }, random);
    for (let t = 0; t < path.length; t++) into[t]![draw] = path[t]!;
    drifts[draw] = drift;
  }
  return drifts;
}

export function fitTrend(
  census: Census,
  settings: TrendSettings & { seed: string; byColony: boolean },
  warn: Warn,
): TrendFit {
  const { draws, seed } = settings;
  const { one, three } = generationsOf(settings.generation);
  const counted = census.colonies[0]!.counts.length;
  const years = range(census.firstYear, census.firstYear + Math.max(counted + 1, three + 2) - 1);
  const [from, to, lastYear] = [years.at(-three - 1)!, years.at(-2)!, years[counted - 1]!];
  const inYear = (t: number): { year: number; projected: boolean } => ({ year: years[t]!, projected: t >= counted });

  const filters = census.colonies.map(({ counts }) => new ColonyFilter(counts.map(Math.log)));
  const variances = drawVariances(filters, settings, randomStream(seed, "variances"));
  const [paths, plain, corrected] = range(1, 3).map(() => blankPaths(years.length, draws)) as [Paths, Paths, Paths];
  const colonies: ColonyTrend[] = [];
  const vaguest = { colony: "", numbers: -1 };
  for (const [c, { colony, counts }] of census.colonies.entries()) {
    const drifts = drawColony(filters[c]!, variances, one, paths, [seed, "colony", colony]);
    const spreads = paths.map((path, t) => addToTotals(path, plain[t]!, corrected[t]!));
    for (const t of [years.indexOf(from), years.indexOf(to)]) {
      const numbers = median(paths[t]!.subarray(0, 200)) * -Math.expm1(-spreads[t]! / 2);
      if (!(numbers <= vaguest.numbers)) Object.assign(vaguest, { colony, numbers });
    }
    if (!corrected.every((total) => Number.isFinite(mean(total)))) throw tooVague(census, colony);
    if (!settings.byColony) continue;
    const first = paths.map((path) => path.subarray(0, COLONY_DRAWS));
    colonies.push({
      colony,
      drift: centralInterval(drifts),
      change: centralInterval(changes(first, three)),
      years: first.map((path, t) => ({ ...inYear(t), ...shortestInterval(path), count: counts[t] || null })),
    });
  }

  const change = changes(corrected, three);
  if (!change.every(Number.isFinite)) throw tooVague(census, vaguest.colony);
  const interval = centralInterval(change);
  const caveats: string[] = [];
  const title = censusTitle(census);
  if (census.ahead === 0 && to > lastYear) {
    caveats.push(
      `The counts of "${title}" cover less than three generations, so its change runs to ${to} and is projected ` +
        `after ${lastYear}. That is criterion A4, not A2.`,
    );
  }
  const uncorrected = median(changes(plain, three));
  if (!(Math.abs(Math.log((100 + uncorrected) / (100 + interval.estimate))) < Math.log(LARGE_CORRECTION))) {
    caveats.push(
      `The change of "${title}" is unreliable: numbers near ${from} or ${to} are very uncertain, above all at ` +
        `${vaguest.colony}. The method shrinks uncertain numbers, and without that the change would be ` +
        `${uncorrected.toFixed(0)}%, not ${interval.estimate.toFixed(0)}%.`,
    );
  }
  for (const caveat of caveats) warn(caveat);
  const sdOf = (part: keyof Variances): Interval =>
    centralInterval(Float64Array.from(variances.map((it) => Math.sqrt(it[part]))));
  return {
    region: census.region,
    ahead: census.ahead,
    from,
    to,
    lastYear,
    change: { ...interval, mcse: medianMcse(change) },
    category: categoryOf(interval.estimate),
    shares: categoryShares(change),
    growth: centralInterval(growthRates(plain.slice(0, counted))),
    processSd: sdOf("process"),
    observationSd: sdOf("observation"),
    total: corrected.map((total, t) => ({
      ...inYear(t),
      ...shortestInterval(total),
      estimate: mean(total),
      mcse: standardDeviation(total) / Math.sqrt(draws),
    })),
    colonyCount: census.colonies.length,
    colonies,
    caveats,
  };
}

function tooVague(census: Census, colony: string): DataError {
  return new DataError(
    `"${censusTitle(census)}" has no total: the counts of ${colony} are too few to carry over so many years. ` +
      "Add counts, or leave that colony out with the setting colonies (--colonies).",
  );
}
