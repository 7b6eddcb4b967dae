// The columns that a reader asks a file for, and the headers under which they may stand.
import { type Cell, dateOrYear, formOf, isTime } from "./cells.ts";
import type { TableFormat } from "./format.ts";
import { type HeaderSearch, headerKey, tidy } from "./source.ts";
import { timeIn, type WideSchema } from "./wide.ts";

export interface Wanted {
  columns: Record<string, Cell<unknown>>;
  key: string[];
  optional?: string[];
  /** The text of an optional column that the file lacks. */
  otherwise?: Record<string, string | undefined>;
  otherNames?: Record<string, string[] | undefined>;
  wide?: WideSchema;
  additive?: string[];
}

export const namesOf = ({ columns }: Wanted): string[] => Object.keys(columns);
export const requiredOf = (wanted: Wanted): string[] =>
  namesOf(wanted).filter((name) => !wanted.optional?.includes(name));
export const timesOf = (wanted: Wanted): string[] => namesOf(wanted).filter((name) => isTime(wanted.columns[name]!));
export const additiveOf = ({ additive, wide }: Wanted): string[] => additive ?? (wide ? [wide.values] : []);
/** The column that may be given as a day, a month and a year. */
export const dateOf = (wanted: Wanted): string | undefined =>
  namesOf(wanted).find((name) => formOf(wanted.columns[name]!) === "date");

export const DATE_PARTS = {
  year: ["year", "yr", "yyyy", "yy", "y"],
  month: ["month", "mon", "mth", "mm", "mo", "m"],
  day: ["day", "dd", "d"],
};

/** The keys of the headers that stand for a column, best first. */
export function headersFor(name: string, wanted: Wanted, { columns = {} }: TableFormat): string[] {
  return (name in columns ? [columns[name]!] : [name, ...(wanted.otherNames?.[name] ?? [])]).map(headerKey);
}

/** The positions of a date's year, month and day, or of as many of them as its column needs. */
export function findDateParts(keys: readonly string[], wanted: Wanted, format: TableFormat): number[] | undefined {
  const [year, month, day] = Object.entries(DATE_PARTS).map(([part, usual]) =>
    (format.columns?.[part] ? [headerKey(format.columns[part])] : usual)
      .map((key) => keys.indexOf(key))
      .find((index) => index >= 0),
  );
  if (year === undefined) return undefined;
  if (month !== undefined && day !== undefined) return [year, month, day];
  // A whole date under another name is better than its year.
  if (wanted.columns[dateOf(wanted)!] !== dateOrYear || day !== undefined || keys.some((key) => /dat[eu]/.test(key)))
    return undefined;
  return month === undefined ? [year] : [year, month];
}

/** Columns without which the file cannot be read. */
export function soughtOf(wanted: Wanted, { columns = {}, fill = {} }: TableFormat): string[] {
  const required = requiredOf(wanted);
  return namesOf(wanted).filter((name) => name in columns || (required.includes(name) && !(name in fill)));
}

export function headerSearch(wanted: Wanted, format: TableFormat): HeaderSearch {
  const sought = soughtOf(wanted, format).map((name) => ({ name, headers: headersFor(name, wanted, format) }));
  const across = format.wide ? [format.wide.names] : (wanted.wide?.across ?? []);
  const spreadTime = timesOf(wanted).find((name) => across.includes(name));
  const date = dateOf(wanted);
  return {
    line: format.headerLine,
    enough: Math.max(1, sought.length - (across.length > 0 ? 2 : 0)),
    matches(cells) {
      const keys = cells.map(headerKey);
      const isRowOfTimes = (): boolean => {
        const labels = cells.slice(1).map(tidy).filter(Boolean);
        return labels.filter(timeIn).length >= Math.max(2, 0.7 * labels.length);
      };
      return sought.filter(
        ({ name, headers }) =>
          headers.some((key) => keys.includes(key)) ||
          (name === date && findDateParts(keys, wanted, format)) ||
          (name === spreadTime && isRowOfTimes()),
      ).length;
    },
  };
}
