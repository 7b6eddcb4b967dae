// What the stages of the egg model share. Each sampler is a branch, and every row of a table names its sampler.
import { z } from "zod";
import { type Summary, statistics } from "../../src/ecology/eggs/monte-carlo.ts";
import type { SampledSets } from "../../src/ecology/eggs/results.ts";
import { total } from "../../src/numerics/summaries.ts";
import { share } from "../settings.ts";
import { type Row, tidy } from "../tidy.ts";

export const quarterShares = z
  .tuple([share, share, share, share])
  .refine((shares) => Math.abs(total(shares) - 1) <= 1e-6, "the four quarters' shares must add up to 1");

export const rateStep = z.number().min(0.001).max(1);

export function bySampler(samples: readonly SampledSets[]): { key: string; item: SampledSets }[] {
  return samples.map((item) => ({ key: item.sampler, item }));
}

export function summaryRows(summary: Summary): Row[] {
  return statistics.map((statistic) => ({ statistic, value: summary[statistic].value, mcse: summary[statistic].mcse }));
}

export function samplerTable<T extends { sampler: string }>(
  results: readonly T[],
  labels: Row,
): (rowsOf: (result: T) => Row[]) => string {
  return tidy(
    results,
    ({ sampler }) => ({ sampler }),
    () => labels,
  );
}
