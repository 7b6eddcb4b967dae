import { stringify } from "csv-stringify/sync";

export type CsvValue = string | number | boolean | null | undefined;

/**
 * A tidy table that R and Excel both read: numbers at full precision, missing values blank. Text that a spreadsheet
 * would take for a formula gets a leading apostrophe.
 */
export function toCsv<Row>(rows: readonly Row[], columns: Record<string, (row: Row) => CsvValue>): string {
  const cells = Object.values(columns);
  return stringify([Object.keys(columns), ...rows.map((row) => cells.map((cell) => cell(row)))], {
    escape_formulas: true,
    cast: {
      boolean: String,
      number: (value) => ({
        value: Number.isNaN(value) ? "" : String(value).replace("Infinity", "Inf"),
        escape_formulas: false,
      }),
    },
  });
}
