import { z } from "zod";
import { LAST_SET_LINE } from "./source.ts";

export const dateOrders = ["day-first", "month-first", "year-first"] as const;
export type DateOrder = (typeof dateOrders)[number];

const header = z.string().trim().min(1);
/** Null stands for a missing value. */
const value = z.union([z.string(), z.number().transform(String), z.null()]);

/** The settings of every reading stage: how a file's names and conventions map onto the table that is wanted. */
export const tableFormat = z.strictObject({
  columns: z
    .record(z.string(), header)
    .optional()
    .describe("The file's header for each column that it names otherwise."),
  codes: z
    .record(z.string(), z.record(z.string(), value))
    .optional()
    .describe("For a column, what each of the file's codes stands for; null is a missing value."),
  fill: z.record(z.string(), value).optional().describe("The one value of each column that the file lacks."),
  skip: z
    .record(header, z.array(z.string()).min(1))
    .optional()
    .describe("For any of the file's headers, the values whose rows are left out."),
  missing: z.array(z.string()).optional().describe("What else stands for a missing value, besides a blank and NA."),
  wide: z
    .strictObject({
      names: header.describe("The column that the headers stand for, such as colony or year."),
      values: header.describe("The column that the cells under those headers fill."),
    })
    .optional()
    .describe("Reads a table that has a column for each colony or year."),
  sumOver: z
    .array(header)
    .min(1)
    .optional()
    .describe("The file's headers, such as a section of shore, over which the rows of one count are added up."),
  sheet: z
    .union([header, z.int().min(1)])
    .optional()
    .describe("A workbook's sheet or an R workspace's data frame, by name or counted from 1."),
  headerLine: z
    .int()
    .min(1)
    .max(LAST_SET_LINE)
    .optional()
    .describe("The line of the header, counted from 1; whatever stands above it is left out."),
  decimal: z.enum(["point", "comma"]).optional().describe("The decimal mark, if the numbers do not settle it."),
  dateOrder: z.enum(dateOrders).optional().describe("The order within dates, if the dates do not settle it."),
  utcOffset: z
    .string()
    .regex(/^[+-](0\d|1[0-4]):[0-5]\d$/, 'give hours and minutes, as in "+02:00"')
    .optional()
    .describe("The colony's hours and minutes ahead of UTC, in which the day of a time with a zone is taken."),
});

export type TableFormat = z.output<typeof tableFormat>;

export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

/** As one word for a shell. */
const argument = (text: string): string => (/^[\w=:+./-]+$/.test(text) ? text : JSON.stringify(text));
const property = (name: string): string => (/^[a-z_]\w*$/i.test(name) ? name : JSON.stringify(name));

// Settings as a message names them, for a config and for the command line.

export const setting = (name: keyof TableFormat, example: string | number): string =>
  `${name}: ${JSON.stringify(example)} (${flagOf(name)} ${argument(String(example))})`;

export const mapping = (name: string, theirs: string): string =>
  `columns: { ${name}: ${JSON.stringify(theirs)} } (--column ${argument(`${name}=${theirs}`)})`;

export const filling = (name: string, text: string): string =>
  `fill: { ${name}: ${JSON.stringify(text)} } (--fill ${name}=${text})`;

export const skipping = (theirs: string, text: string): string =>
  `skip: { ${property(theirs)}: [${JSON.stringify(text)}] } (--skip ${argument(`${theirs}=${text}`)})`;

export const summing = (theirs: string): string =>
  `sumOver: [${JSON.stringify(theirs)}] (--sum-over ${argument(theirs)})`;
