import { median, quantiles, range, standardDeviation } from "../../numerics/summaries.ts";
import { NO_FISHING } from "./harvest-rule.ts";

/** Monte Carlo errors come from the spread of a statistic over this many equal sections of the draws. */
export const SECTIONS = 40;

export interface Envelope {
  year: number;
  median: number;
  /** The 10% and 90% points. */
  lower: number;
  upper: number;
}

export interface ProjectionSummary {
  envelopes: Envelope[];
  /** The median of the last year over the median of the first. */
  ratio: number;
  /** The same within each section of the draws. */
  sectionRatios: number[];
  /** The share of draws that end below their own first year. */
  declineProbability: number;
}

export function envelopesOf(paths: readonly Float64Array[], firstYear: number): Envelope[] {
  return paths.map((draws, i) => {
    const [lower, middle, upper] = quantiles(draws, [0.1, 0.5, 0.9]) as [number, number, number];
    return { year: firstYear + i, median: middle, lower, upper };
  });
}

export function summariseProjection(moulters: readonly Float64Array[], firstYear: number): ProjectionSummary {
  const [first, last] = [moulters[0]!, moulters.at(-1)!];
  const envelopes = envelopesOf(moulters, firstYear);
  const section = (draws: Float64Array, k: number): Float64Array =>
    draws.subarray(Math.floor((k * draws.length) / SECTIONS), Math.floor(((k + 1) * draws.length) / SECTIONS));
  return {
    envelopes,
    ratio: envelopes.at(-1)!.median / envelopes[0]!.median,
    sectionRatios: range(0, SECTIONS - 1).map((k) => median(section(last, k)) / median(section(first, k))),
    declineProbability: last.filter((value, draw) => value < first[draw]!).length / last.length,
  };
}

const errorOfMean = (values: readonly number[]): number => standardDeviation(values) / Math.sqrt(values.length);

export function monteCarloError({ sectionRatios }: ProjectionSummary): number {
  return errorOfMean(sectionRatios);
}

/** One projection's ratio over another's from the same random numbers. The error is by the delta method, section by section. */
export function pairedRatio(fished: ProjectionSummary, unfished: ProjectionSummary): { ratio: number; mcse: number } {
  const ratio = fished.ratio / unfished.ratio;
  const residuals = fished.sectionRatios.map(
    (value, k) => (value - ratio * unfished.sectionRatios[k]!) / unfished.ratio,
  );
  return { ratio, mcse: errorOfMean(residuals) };
}

/** One fit under one scenario. */
export interface Projection extends Omit<ProjectionSummary, "sectionRatios"> {
  fit: string;
  variant: string;
  sigmaTilde: number;
  /** Whether σ̃ is the fit's own, and not an alternative. */
  ownSigma: boolean;
  distribution: string;
  rule: string;
  horizon: number;
  mcse: number;
  toNoFishing: { ratio: number; mcse: number };
  draws: number;
  sardineSource: string;
  converged: boolean;
  origin: string;
}

/** The same scenario without fishing. */
export function comparatorOf<T extends Pick<Projection, "fit" | "sigmaTilde" | "distribution" | "rule">>(
  { fit, sigmaTilde, distribution }: T,
  among: readonly T[],
): T {
  return among.find(
    (it) =>
      it.rule === NO_FISHING && it.fit === fit && it.sigmaTilde === sigmaTilde && it.distribution === distribution,
  )!;
}
