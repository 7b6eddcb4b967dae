import { range, total } from "../../numerics/summaries.ts";
import type { YearSpan } from "../years.ts";
import type { EncounterHistories } from "./histories.ts";

/**
 * With K intervals, each array has K rows and K + 1 columns. Entry [i][j] counts the birds released on occasion i and
 * next seen on occasion j + 1; the last column counts those never seen again.
 */
export interface MArrays {
  firstYear: number;
  firstReleases: number[][];
  reReleases: number[][];
}

/** Uses the occasions within `span` only. A bird that was known before them is no first release. */
export function mArrays({ occasions, histories }: EncounterHistories, span: YearSpan): MArrays {
  const offset = span.from - occasions[0]!;
  const intervals = span.to - span.from;
  const empty = (): number[][] => range(1, intervals).map(() => new Array<number>(intervals + 1).fill(0));
  const arrays: MArrays = { firstYear: span.from, firstReleases: empty(), reReleases: empty() };
  for (const { history, count } of histories) {
    const seen = [...history].flatMap((digit, k) => (digit === "1" && k - offset <= intervals ? [k - offset] : []));
    for (const [n, release] of seen.entries()) {
      const row = (n === 0 ? arrays.firstReleases : arrays.reReleases)[release];
      if (row) row[(seen[n + 1] ?? intervals + 1) - 1]! += count;
    }
  }
  return arrays;
}

/** The birds re-sighted at the end of each interval. */
export function resightings({ firstReleases, reReleases }: MArrays): number[] {
  return firstReleases.map((_, j) => total([...firstReleases, ...reReleases].map((row) => row[j]!)));
}
