// Schemas for the trimmed text of one cell. Each message follows the cell's quoted text and ends with the remedy.
// Numbers and dates reach them in the standard form, whatever form the file has them in.
import { z } from "zod";
import { didYouMean, nearMiss } from "./problems.ts";

export type Cell<T> = z.ZodType<T, string>;

export const isMissing = (text: string): boolean => /^(|na|n\/a|#n\/a|null|\\n)$/i.test(text);

/** The string formats within a schema. They survive whatever is built on it: a refinement, a transform, `orMissing`. */
function formatsIn(schema: z.core.$ZodType): string[] {
  const parts: {
    format?: string;
    in?: z.ZodType;
    out?: z.ZodType;
    innerType?: z.ZodType;
    options?: z.ZodType[];
  } & z.core.$ZodTypeDef = schema._zod.def;
  const inner = [parts.in, parts.out, parts.innerType, ...(parts.options ?? [])];
  return [parts.format ?? [], ...inner.map((part) => (part ? formatsIn(part) : []))].flat();
}

/** Which conventions of writing a column has. */
export function formOf(cell: Cell<unknown>): "number" | "date" | "identifier" | undefined {
  return (["number", "date", "identifier"] as const).find((form) => formatsIn(cell).includes(form));
}

/** A blank or NA is missing: null, never zero. */
export function orMissing<T>(cell: Cell<T>): Cell<T | null> {
  return z
    .string()
    .transform((text) => (isMissing(text) ? null : text))
    .pipe(cell.nullable());
}

const MISSING = "is missing. Fill it in.";
const present = z.string().refine((text) => !isMissing(text), { error: MISSING, abort: true });
const singleSpaced = (text: string): string => text.replace(/\s+/g, " ");

export const text: Cell<string> = present.transform(singleSpaced);

/** A word from an open list, such as a species, in lower case. */
export const word: Cell<string> = text.transform((value) => value.normalize("NFKC").toLowerCase());

export const MANGLED =
  "is an identifier that a spreadsheet has turned into a number. Export it again with the column set to text.";

/** It stays text, so 007123 is not 7123. One schema does it all, since a database holds a million of these. */
export const identifier: Cell<string> = z
  .stringFormat("identifier", (value) => !isMissing(value) && !/^\d(([.,]\d+)?e\+|[.,]\d+e)\d+$/i.test(value), {
    error: ({ input }) => (isMissing(String(input)) ? MISSING : MANGLED),
  })
  .overwrite(singleSpaced);

export const UNKNOWN_CODE = "is not a known code.";

export function code<const T extends string>(codes: readonly T[]): Cell<T> {
  const error = ({ input }: { input: unknown }): string =>
    `${UNKNOWN_CODE}${didYouMean(nearMiss(String(input), codes))} Use one of: ${codes.join(", ")}; or map it with the setting codes (--code).`;
  return word.pipe(z.enum(codes, { error }));
}

const decimal = present
  .pipe(
    z.stringFormat("number", (digits) => /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(digits), {
      error: "is not a number. Write digits, with no units or notes; an unknown value is a blank.",
    }),
  )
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

/** A date, or else a bare year (`2012`) or month (`2012-11`) in a column that has nothing finer. */
export const dateOrYear: Cell<string> = present.pipe(
  z.stringFormat(
    "date",
    (value) => YEAR.test(value) && (/^\d{4}(-(0[1-9]|1[0-2]))?$/.test(value) || z.regexes.date.test(value)),
    NOT_A_DATE,
  ),
);

/** `2011/2012` or `2011/12`, read as the year in which it starts. */
export const season: Cell<number> = present
  .refine(
    (label) => {
      const [, first, second] = /^(\d{4}) ?[/–-] ?(\d{2}|\d{4})$/.exec(label) ?? [];
      return YEAR.test(label) && second !== undefined && String(Number(first) + 1).endsWith(second);
    },
    { error: "is not a season. Write two years in a row, as in 2011/2012." },
  )
  .transform((label) => Number(label.slice(0, 4)));

export const isTime = (cell: Cell<unknown>): boolean => [year, season, date, dateOrYear].some((it) => it === cell);
