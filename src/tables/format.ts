import { z } from "zod";

export const dateOrders = ["day-first", "month-first", "year-first"] as const;
export type DateOrder = (typeof dateOrders)[number];

const header = z.string().trim().min(1);
/** Null stands for a missing value. */
const value = z.union([z.string(), z.number().transform(String), z.null()]);

/** The settings of every reading stage: how a file's names and conventions map onto the table that is wanted. */
export const tableFormat = z.strictObject({
  /** The file's header for each column that it names otherwise. */
  columns: z.record(z.string(), header).optional(),
  /** For a column, what each of the file's codes stands for. */
  codes: z.record(z.string(), z.record(z.string(), value)).optional(),
  /** The one value of a column that the file lacks. */
  fill: z.record(z.string(), value).optional(),
  /** Rows with any of these values, under any of the file's headers, are left out. */
  skip: z.record(header, z.array(z.string()).min(1)).optional(),
  /** What else stands for a missing value. */
  missing: z.array(z.string()).optional(),
  /** A workbook's sheet, by name or counted from 1. */
  sheet: z.union([header, z.int().min(1)]).optional(),
  decimal: z.enum(["point", "comma"]).optional(),
  dateOrder: z.enum(dateOrders).optional(),
  /** The colony's own time, in which the day of a time with a zone is taken. */
  utcOffset: z
    .string()
    .regex(/^[+-](0\d|1[0-4]):[0-5]\d$/, 'give hours and minutes, as in "+02:00"')
    .optional(),
});

export type TableFormat = z.output<typeof tableFormat>;

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** A setting as a message names it, for a config and for the command line. */
export function setting(name: keyof TableFormat, example: string): string {
  return `${name}: ${JSON.stringify(example)} (${flagOf(name)} ${/\s/.test(example) ? JSON.stringify(example) : example})`;
}
