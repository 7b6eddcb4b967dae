// An occasion is a field season, which at most southern colonies runs across the new year.
import { range } from "../../numerics/summaries.ts";
import { monthOf, yearOf } from "../calendar.ts";

/** How many months it is from one month on to another. */
const ahead = (from: number, to: number): number => (to - from + 12) % 12;

/** The first month of a season that crosses the new year. Undefined if the months lie within a calendar year. */
export function startOfCrossingSeason(months: readonly number[]): number | undefined {
  const first = months[0]!;
  if (new Set(months).size === 12)
    return first > 1 && months.every((month, i) => ahead(first, month) === i) ? first : undefined;
  const lengthFrom = (start: number): number => Math.max(...months.map((month) => ahead(start, month))) + 1;
  const [start] = months.toSorted((a, b) => lengthFrom(a) - lengthFrom(b) || a - b) as [number];
  // March and October may be two visits in one year. November and February are one summer.
  const isMeant = (months.includes(12) && months.includes(1)) || first > months.at(-1)! || lengthFrom(start) < 6;
  return start > Math.min(...months) && isMeant ? start : undefined;
}

/**
 * For a season of these months, the year in which the occasion of a date starts. A date between two seasons goes to the
 * nearer, and a date that is only a year is that year's.
 */
export function occasionsOf(months: readonly number[]): (date: string) => number {
  const start = startOfCrossingSeason(months);
  if (start === undefined) return yearOf;
  const rest = 11 - Math.max(...months.map((month) => ahead(start, month)));
  const turn = start - Math.floor(rest / 2);
  return (date) => yearOf(date) - Number(hasMonth(date) && monthOf(date) < turn);
}

export const hasMonth = (date: string): boolean => date.length > 4;

/** Occasions as years from `first`, or else numbered from 1. */
export function labelOccasions(count: number, first: number | undefined, intervals?: readonly number[]): number[] {
  if (first === undefined || !intervals) return range(first ?? 1, (first ?? 1) + count - 1);
  let time = first;
  return [0, ...intervals].map((interval) => {
    time += interval;
    return Number(time.toFixed(6));
  });
}
