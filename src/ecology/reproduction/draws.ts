import { mean, quantiles, range, standardDeviation } from "../../numerics/summaries.ts";
import type { ComputedCell } from "./computed.ts";

/** Few enough that each section of a chain outlasts its autocorrelation. */
const SECTIONS = 20;

/** A percentile of draws in the order of sampling. Its error comes from its spread over equal sections of them. */
export function quantileCell(quantity: string, draws: Float64Array, percent: number): ComputedCell {
  const of = (part: Float64Array): number => quantiles(part, [percent / 100])[0]!;
  const edge = (k: number): number => Math.floor((k * draws.length) / SECTIONS);
  const sections = range(0, SECTIONS - 1).map((k) => of(draws.subarray(edge(k), edge(k + 1))));
  return { quantity, value: of(draws), mcse: standardDeviation(sections) / Math.sqrt(SECTIONS) };
}

/** The mean of independent draws. */
export function meanCell(quantity: string, draws: Float64Array): ComputedCell {
  return { quantity, value: mean(draws), mcse: standardDeviation(draws) / Math.sqrt(draws.length) };
}
