import { range, total } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import { listYears, type YearSpan } from "../years.ts";
import type { EncounterHistories } from "./histories.ts";

/**
 * With K intervals, each m-array has K rows and K + 1 columns. Entry [i][j] counts the birds released on occasion i and
 * next seen on occasion j + 1; the last column counts those never seen again.
 */
export interface MArrays {
  firstYear: number;
  firstReleases: number[][];
  reReleases: number[][];
  /** K × K: the birds first released on occasion i that were seen on occasion j + 1. The likelihood does not use it. */
  cohortSightings: number[][];
}

/** A model of calendar years would otherwise set each survival against the prey of some other year. */
function requireCalendarYears({ occasions, intervals, acrossNewYear }: EncounterHistories): void {
  if (acrossNewYear) {
    throw new DataError(
      "The months of the tag histories run across the new year, and this model counts in calendar years. " +
        'In tagHistories, set seasonYear: "end" to take the summer 2015/2016 as the occasion of 2016, or "start" to take it as that of 2015.',
    );
  }
  if (intervals?.some((length) => length !== 1) || occasions.some((year, i) => year !== occasions[0]! + i)) {
    throw new DataError(
      `The tag histories' occasions (${listYears(occasions)}) are not one year apart, as this model needs. Give a column of zeros for each year that was missed, and no intervals.`,
    );
  }
}

/**
 * Uses the occasions within `span` only. A bird that was known before them is no first release.
 * A negative count is of birds lost on capture: their last encounter is no release.
 */
export function mArrays(yearly: EncounterHistories, span: YearSpan): MArrays {
  requireCalendarYears(yearly);
  const { occasions, histories } = yearly;
  const offset = span.from - occasions[0]!;
  const intervals = span.to - span.from;
  const empty = (columns: number): number[][] => range(1, intervals).map(() => new Array<number>(columns).fill(0));
  const [firstReleases, reReleases, cohortSightings] = [empty(intervals + 1), empty(intervals + 1), empty(intervals)];
  for (const { history, count: signed } of histories) {
    const count = Math.abs(signed);
    const lostOn = signed < 0 ? history.lastIndexOf("1") - offset : undefined;
    const seen = [...history].flatMap((digit, k) => (digit === "1" && k - offset <= intervals ? [k - offset] : []));
    for (const [n, release] of seen.entries()) {
      const row = (n === 0 ? firstReleases : reReleases)[release];
      if (row && release !== lostOn) row[(seen[n + 1] ?? intervals + 1) - 1]! += count;
      const cohort = cohortSightings[seen[0]!];
      if (cohort && n > 0) cohort[release - 1]! += count;
    }
  }
  return { firstYear: span.from, firstReleases, reReleases, cohortSightings };
}

/** The arrays as they stood after the occasion of `lastYear`. */
export function mArraysUpTo(arrays: MArrays, lastYear: number): MArrays {
  const intervals = Math.max(0, Math.min(lastYear - arrays.firstYear, arrays.firstReleases.length));
  const cut = (rows: number[][]): number[][] =>
    rows.slice(0, intervals).map((row) => [...row.slice(0, intervals), total(row.slice(intervals))]);
  return {
    firstYear: arrays.firstYear,
    firstReleases: cut(arrays.firstReleases),
    reReleases: cut(arrays.reReleases),
    cohortSightings: arrays.cohortSightings.slice(0, intervals).map((row) => row.slice(0, intervals)),
  };
}

/** The birds re-sighted at the end of each interval. */
export function resightings({ firstReleases, reReleases }: MArrays): number[] {
  return firstReleases.map((_, j) => total([...firstReleases, ...reReleases].map((row) => row[j]!)));
}
