import { stringify } from "csv-stringify/sync";

export type CsvValue = string | number | boolean | null | undefined;

function numberText(value: number): string {
  if (Number.isFinite(value)) return String(value);
  return Number.isNaN(value) ? "" : String(value).replace("Infinity", "Inf");
}

const isNumeric = (record: CsvValue[]): record is number[] => record.every((value) => typeof value === "number");

/**
 * A tidy table that R and Excel both read: numbers at full precision, missing values blank. Text that a spreadsheet
 * would take for a formula gets a leading apostrophe.
 */
export function toCsv<Row>(rows: readonly Row[], columns: Record<string, (row: Row) => CsvValue>): string {
  const cells = Object.values(columns);
  const [header, records] = [Object.keys(columns), rows.map((row) => cells.map((cell) => cell(row)))];
  const options = { escape_formulas: true, cast: { boolean: String, number: numberText } };
  if (!records.every(isNumeric)) return stringify([header, ...records], options);
  // Numbers need no quoting, and the library would take several times as long over a table of draws.
  return stringify([header], options) + records.map((record) => `${record.map(numberText).join(",")}\n`).join("");
}
