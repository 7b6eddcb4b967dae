// A figure's rows travel as bytes, which the store keeps once however many results hold them.
import { type CsvValue, toCsv } from "../tables/write-csv.ts";

export type Row = Record<string, CsvValue>;

/** JSON has no infinity and no NaN, so such a number is written as a list of its name. */
type PackedCell = string | number | boolean | null | [string];

/** In the order in which the rows were written. */
export function columnsOf(rows: readonly Row[]): string[] {
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  return [...names];
}

export function packRows(id: string, rows: readonly Row[]): Uint8Array {
  const columns = columnsOf(rows);
  const pack = (row: Row, column: string): PackedCell => {
    const cell = row[column] ?? null;
    if (typeof cell === "number") return Number.isFinite(cell) ? cell : [String(cell)];
    if (cell === null || typeof cell === "string" || typeof cell === "boolean") return cell;
    throw new Error(`In the rows of the figure "${id}", "${column}" must be a number, text, true, false or null.`);
  };
  return new TextEncoder().encode(JSON.stringify([columns, ...columns.map((it) => rows.map((row) => pack(row, it)))]));
}

export function unpackRows(data: Uint8Array): Row[] {
  const [names, ...columns]: [string[], ...PackedCell[][]] = JSON.parse(new TextDecoder().decode(data));
  const unpack = (cell: PackedCell): CsvValue => (Array.isArray(cell) ? Number(cell[0]) : cell);
  return columns[0]!.map((_, i) => Object.fromEntries(names.map((name, j) => [name, unpack(columns[j]![i]!)])));
}

/** What a figure draws. Each row repeats the cautions, so that they outlast any filtering. */
export function figureCsv(rows: readonly Row[], cautions: readonly string[]): string {
  const columns = Object.fromEntries(columnsOf(rows).map((name) => [name, (row: Row): CsvValue => row[name]]));
  const caution = (row: Row): string => [row.caution, ...cautions].filter(Boolean).join("; ");
  return toCsv(rows, { ...columns, caution });
}
