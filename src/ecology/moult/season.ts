// A moult season runs from 1 July (day 1) to 30 June, and goes by the year in which it starts.
import { addDays, daysBetween, firstOfMonth, monthOf, yearOf } from "../calendar.ts";

const FIRST_MONTH = 7;

export const plumages = ["adult", "juvenile"] as const;
export type Plumage = (typeof plumages)[number];

export const seasonOf = (date: string): number => yearOf(date) - Number(monthOf(date) < FIRST_MONTH);
export const seasonLabel = (season: number): string => `${season}/${season + 1}`;
export const dayOfSeason = (season: number, date: string): number =>
  daysBetween(firstOfMonth(season, FIRST_MONTH), date) + 1;
export const dateInSeason = (season: number, day: number): string =>
  addDays(firstOfMonth(season, FIRST_MONTH), Math.round(day) - 1);
export const seasonLength = (season: number): number => dayOfSeason(season, firstOfMonth(season + 1, FIRST_MONTH)) - 1;

/** The date of `MM-DD` within a season. */
export function dateOfSeason(season: number, monthAndDay: string): string {
  return `${season + Number(Number(monthAndDay.slice(0, 2)) < FIRST_MONTH)}-${monthAndDay}`;
}
