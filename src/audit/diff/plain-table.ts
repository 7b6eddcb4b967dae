// Two versions of a file as tables, when the stage that reads it is a user's own and so may not be run to find out.
import { isBadInput } from "../../engine/errors.ts";
import type { TableFile } from "../../tables/decode.ts";
import { readCells } from "../../tables/open.ts";
import type { Snapshot, SnapshotRow } from "../../tables/snapshot.ts";
import { tidy } from "../../tables/source.ts";

export interface PlainTable {
  header: string[];
  delimiter: string;
  rows: SnapshotRow[];
  /** Each row's cells as they were written. */
  cells: Map<SnapshotRow, string[]>;
}

const NUMBER = /^[+-]?((0|[1-9]\d*)(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const TIME_NAME = /(^|[^a-z])(year|yr|season|date)($|[^a-z])/i;
const TIME_VALUE = /^(1[89]|2[01])\d\d($|[-/]\d\d)/;

/** A number with a leading zero, such as a band, stays text. */
function cellValue(cell: string, delimiter: string): SnapshotRow[string] {
  if (cell === "" || cell === "NA") return null;
  const pointed = delimiter === ";" ? cell.replace(",", ".") : cell;
  return NUMBER.test(pointed) ? Number(pointed) : cell;
}

/** Undefined unless it has a header of distinct names, over rows that are no wider. */
export async function plainTable(file: TableFile): Promise<PlainTable | undefined> {
  if (/\.(json|ya?ml|xml|html?|md)$/i.test(file.path)) return undefined;
  const read = await readCells(file, {}, () => {}).catch((error) =>
    isBadInput(error) ? undefined : Promise.reject(error),
  );
  if (!read) return undefined;
  const { delimiter = "," } = read;
  const lines = read.rows.map((cells) => cells.map(tidy));
  const [header, ...body] = lines.filter((cells) => cells.some(Boolean));
  if (!header || (header.length < 2 && body.length === 0) || new Set(header).size < header.length) return undefined;
  if (header.some((name) => NUMBER.test(name) && !TIME_VALUE.test(name))) return undefined;
  if (body.some((cells) => cells.slice(header.length).some(Boolean))) return undefined;
  const rowOf = (cells: string[]): SnapshotRow =>
    Object.fromEntries(header.map((name, j) => [name, cellValue(cells[j] ?? "", delimiter)]));
  const cells = new Map(body.map((line) => [rowOf(line), line]));
  return { header, delimiter, rows: [...cells.keys()], cells };
}

/** The key is the column of years or dates, with as few of the others as tell the rows apart, text before numbers. */
export function snapshotsOf(tables: readonly [PlainTable, PlainTable]): [Snapshot, Snapshot] {
  const { header } = tables[1];
  const all = (test: (row: SnapshotRow) => boolean): boolean => tables.every(({ rows }) => rows.every(test));
  const time = header.find((name) => TIME_NAME.test(name) && all((row) => TIME_VALUE.test(String(row[name]))));
  const distinct = (names: readonly string[]): number =>
    tables.reduce((sum, { rows }) => sum + new Set(rows.map((row) => names.map((it) => row[it]).join("\0"))).size, 0);
  const isText = (name: string): boolean => all((row) => typeof row[name] === "string");
  const candidates = [...header.filter(isText), ...header.slice(0, -1).filter((name) => !isText(name))];
  let key = time === undefined ? [] : [time];
  let told = distinct(key);
  for (const name of candidates) {
    if (key.length > 0 && told === tables[0].rows.length + tables[1].rows.length) break;
    const more = distinct([...key, name]);
    if (more > told || key.length === 0) [key, told] = [[...key, name], more];
  }
  return tables.map(({ rows }) => ({ key, time, rows })) as [Snapshot, Snapshot];
}

/** Rows of either table, in the later one's columns and delimiter. */
export function plainBytes([earlier, later]: readonly [PlainTable, PlainTable], rows: readonly SnapshotRow[]): Buffer {
  const { header, delimiter } = later;
  const alike = earlier.delimiter === delimiter;
  const cellsOf = (row: SnapshotRow): string[] =>
    later.cells.get(row) ??
    header.map((name) => String((alike ? earlier.cells.get(row)![earlier.header.indexOf(name)] : row[name]) ?? ""));
  const quoted = (cell: string): string =>
    cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return Buffer.from([header, ...rows.map(cellsOf)].map((cells) => `${cells.map(quoted).join(delimiter)}\n`).join(""));
}
