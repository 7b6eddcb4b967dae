// Schemas for the trimmed text of one cell. Each message follows the cell's quoted text and ends with the remedy.
import { z } from "zod";

export type Cell<T> = z.ZodType<T, string>;

const isMissing = (text: string): boolean => /^(|na|n\/a|#n\/a)$/i.test(text);

/** A blank or NA is missing: null, never zero. */
export function orMissing<T>(cell: Cell<T>): Cell<T | null> {
  return z
    .string()
    .transform((text) => (isMissing(text) ? null : text))
    .pipe(cell.nullable());
}

const present = z.string().refine((text) => !isMissing(text), { error: "is missing. Fill it in.", abort: true });

export const text: Cell<string> = present.transform((value) => value.replace(/\s+/g, " "));

/** A word from an open list, such as a species, in lower case. */
export const word: Cell<string> = text.transform((value) => value.toLowerCase());

/** It stays text, so 007123 is not 7123. */
export const identifier: Cell<string> = text.refine((value) => !/^\d(\.\d+)?E\+\d+$/.test(value), {
  error: "is an identifier that a spreadsheet has turned into a number. Export it again with the column set to text.",
});

export function code<const T extends string>(codes: readonly T[]): Cell<T> {
  return word.pipe(z.enum(codes, { error: `is not a known code. Use one of: ${codes.join(", ")}.` }));
}

const decimal = present
  .regex(/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i, {
    error: "is not a number. Write digits with a decimal point, and no units or thousands separators.",
  })
  .transform((digits) => Number(digits) + 0)
  .pipe(z.number({ error: "is too large. Correct it." }));

export function numberWhere(allowed: (value: number) => boolean, expected: string): Cell<number> {
  return decimal.refine(allowed, {
    error: `is not ${expected}. Correct it; an unknown value is a blank, never a code.`,
  });
}

export const count = numberWhere((value) => Number.isInteger(value) && value >= 0, "a whole number, zero or more");
export const amount = numberWhere((value) => value >= 0, "zero or more");
export const positive = numberWhere((value) => value > 0, "above zero");
export const proportion = numberWhere((value) => value >= 0 && value <= 1, "between 0 and 1");
export const innerProportion = numberWhere((value) => value > 0 && value < 1, "above 0 and below 1");

const YEAR = /^(18|19|20|21)\d\d/;

export const year: Cell<number> = decimal.refine((value) => /^\d{4}$/.test(String(value)) && YEAR.test(String(value)), {
  error: "is not a year. Write all four digits, as in 2012.",
});

const NOT_A_DATE = { error: "is not a date. Write year-month-day, as in 2012-11-30.", abort: true };
export const date: Cell<string> = present.pipe(z.iso.date(NOT_A_DATE).regex(YEAR, NOT_A_DATE));

/** `2011/2012` or `2011/12`, read as the year in which it starts. */
export const season: Cell<number> = present
  .refine(
    (label) => {
      const [, first, second] = /^(\d{4})\/(\d{2}|\d{4})$/.exec(label) ?? [];
      return YEAR.test(label) && second !== undefined && String(Number(first) + 1).endsWith(second);
    },
    { error: "is not a season. Write two years in a row, as in 2011/2012." },
  )
  .transform((label) => Number(label.slice(0, 4)));
