import { quantiles, range, standardDeviation } from "../../numerics/summaries.ts";

export interface Simulated {
  value: number;
  /** NaN from a single draw. */
  mcse: number;
}

export const statistics = ["mean", "sd", "median", "lower", "upper"] as const;
/** `lower` and `upper` are the 2.5 and 97.5 percentiles. */
export type Summary = Record<(typeof statistics)[number], Simulated>;

const BATCHES = 20;

/** The first and one past the last index of each batch. */
export function batchesOf(size: number): [from: number, to: number][] {
  const count = Math.min(BATCHES, size);
  return range(0, count - 1).map((i) => [Math.floor((i * size) / count), Math.floor(((i + 1) * size) / count)]);
}

/** A statistic of all the draws, with its error from the spread of the same statistic among the batches. */
export function withError(value: number, byBatch: readonly number[]): Simulated {
  return { value, mcse: standardDeviation(byBatch) / Math.sqrt(byBatch.length) };
}

/** In plain loops, since every year of every simulation passes through here. The sd has divisor n − 1. */
export function moments(values: Float64Array): { mean: number; sd: number } {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i]!;
  const mean = sum / values.length;
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i]! - mean) ** 2;
  return { mean, sd: Math.sqrt(squares / (values.length - 1)) };
}

export function meanOf(values: readonly number[]): Simulated {
  const { mean, sd } = moments(new Float64Array(values));
  return { value: mean, mcse: sd / Math.sqrt(values.length) };
}

export function summarise(values: Float64Array): Summary {
  const describe = (part: Float64Array): number[] => {
    const { mean, sd } = moments(part);
    return [mean, sd, ...quantiles(part, [0.5, 0.025, 0.975])];
  };
  const whole = describe(values);
  const parts = batchesOf(values.length).map(([from, to]) => describe(values.subarray(from, to)));
  const entries = statistics.map((name, i) => [
    name,
    withError(
      whole[i]!,
      parts.map((part) => part[i]!),
    ),
  ]);
  return Object.fromEntries(entries);
}
