import { mean, median, quantiles, range, standardDeviation } from "../../numerics/summaries.ts";
import type { Paths } from "./penguins.ts";

/** Monte Carlo errors come from the spread of a statistic over this many equal sections of the draws. */
export const SECTIONS = 40;

/** The 10% and 90% points. */
export interface Interval {
  lower: number;
  upper: number;
}

export interface Envelope extends Interval {
  year: number;
  median: number;
}

export interface Estimate {
  ratio: number;
  mcse: number;
}

export interface ProjectionSummary {
  envelopes: Envelope[];
  /** The median of the last year over the median of the first. */
  ratio: number;
  /** The same within each section of the draws. */
  sectionRatios: number[];
  /** The share of draws that end below their own first year. */
  declineProbability: number;
  declineMcse: number;
}

export function envelopesOf(paths: Paths, firstYear: number): Envelope[] {
  return paths.map((draws, i) => {
    const [lower, middle, upper] = quantiles(draws, [0.1, 0.5, 0.9]);
    return { year: firstYear + i, median: middle, lower, upper };
  });
}

const errorOfMean = (values: readonly number[]): number => standardDeviation(values) / Math.sqrt(values.length);

function sectionsOf(draws: Float64Array): Float64Array[] {
  const edge = (k: number): number => Math.floor((k * draws.length) / SECTIONS);
  return range(0, SECTIONS - 1).map((k) => draws.subarray(edge(k), edge(k + 1)));
}

/** One summary for each horizon. */
export function summariseProjection(
  moulters: Paths,
  firstYear: number,
  horizons: readonly number[],
): ProjectionSummary[] {
  const first = moulters[0]!;
  const envelopes = envelopesOf(moulters, firstYear);
  const firstMedians = sectionsOf(first).map(median);
  return horizons.map((horizon) => {
    const last = moulters[horizon]!;
    // A colony that is gone in the first year has declined too.
    const declined = last.map((value, draw) => Number(value < first[draw]! || value === 0));
    return {
      envelopes: envelopes.slice(0, horizon + 1),
      ratio: envelopes[horizon]!.median / envelopes[0]!.median,
      sectionRatios: sectionsOf(last).map((section, k) => median(section) / firstMedians[k]!),
      declineProbability: mean(declined),
      declineMcse: errorOfMean(sectionsOf(declined).map(mean)),
    };
  });
}

export function monteCarloError({ sectionRatios }: ProjectionSummary): number {
  return errorOfMean(sectionRatios);
}

/**
 * One projection's ratio over another's from the same random numbers. The error is by the delta method, section by
 * section. Both are NaN if the median colony falls below one bird without fishing.
 */
export function pairedRatio(fished: ProjectionSummary, unfished: ProjectionSummary): Estimate {
  const ratio = unfished.envelopes.at(-1)!.median < 1 ? Number.NaN : fished.ratio / unfished.ratio;
  const residuals = fished.sectionRatios.map(
    (value, k) => (value - ratio * unfished.sectionRatios[k]!) / unfished.ratio,
  );
  return { ratio, mcse: errorOfMean(residuals) };
}

/** The spread of each trajectory's end over that of its twin. Fewer than one bird counts as one, so that none is 0/0. */
export function pairedInterval(fished: Float64Array, unfished: Float64Array): Interval {
  const ratios = fished.map((females, draw) => Math.max(females, 1) / Math.max(unfished[draw]!, 1));
  const [lower, upper] = quantiles(ratios, [0.1, 0.9]);
  return { lower, upper };
}
