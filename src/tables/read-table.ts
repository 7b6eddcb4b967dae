import type { z } from "zod";
import type { Cell } from "./cells.ts";
import { decodeText, type TableFile } from "./decode.ts";
import type { TableFormat } from "./format.ts";
import { type Grid, nearMiss, readGrid } from "./grid.ts";
import { type Problem, place, quoted, TableError } from "./problems.ts";

type Columns = Record<string, Cell<unknown>>;
export type RowOf<C extends Columns> = { [K in keyof C]: z.output<C[K]> };

export interface TableSchema<C extends Columns> {
  columns: C;
  /** Columns that a file may lack. Their cells are then blank. */
  optional?: (keyof C & string)[];
  /** Columns of names, each with what makes two spellings one name. The commonest spelling is used. */
  names?: { [K in keyof C]?: (spelling: string) => string };
  /** Rows are sorted by these, so that the order in the file changes nothing. */
  key: (keyof C & string)[];
  /** Says which rows may share their key with another. By default none may. */
  mayRepeat?(row: RowOf<C>): boolean;
}

export interface Table<Row> {
  rows: Row[];
  /** The line in the file of each row. */
  lines: number[];
  /** Names a cell of the file, for a message. */
  at(row: number, column: keyof Row & string): string;
  /** Refuses the file if there are any problems. */
  refuse(problems: { row: number; column: keyof Row & string; message: string }[]): void;
}

/** The one way in for a user's table. It refuses the file with all its problems, each by line and column. */
export async function readTable<C extends Columns>(
  file: TableFile,
  schema: TableSchema<C>,
  warn: (message: string) => void,
  format: TableFormat = {},
): Promise<Table<RowOf<C>>> {
  const { path } = file;
  const names = Object.keys(schema.columns);
  const required = names.filter((name) => !schema.optional?.includes(name));
  const grid = readGrid(path, decodeText(file, warn), required, format.columns);
  const { header } = grid;
  const column = (name: string): Problem["column"] =>
    header.cells.includes(name) ? { number: header.cells.indexOf(name) + 1, name } : undefined;
  const throwAny = (problems: Problem[]): void => {
    if (problems.length > 0) throw new TableError(path, problems);
  };

  throwAny(shapeProblems(grid, names, required));
  const unused = header.cells.filter((cell) => !names.includes(cell));
  for (const name of names) {
    const slip = column(name) ? undefined : nearMiss(name, unused);
    if (slip) warn(`${place(path, { ...header, column: column(slip) })} is not read. If it is "${name}", rename it.`);
  }

  const problems: Problem[] = [];
  const parsed = grid.rows.map(({ line }) => ({ line, row: {} as Record<string, unknown> }));
  for (const [name, cell] of Object.entries(schema.columns)) {
    const index = header.cells.indexOf(name);
    const texts = grid.rows.map(({ cells }) => cells[index] ?? "");
    const fold = schema.names?.[name];
    const spelling = fold && commonestSpellings(texts, fold);
    const results = new Map([...new Set(texts)].map((text) => [text, cell.safeParse(spelling?.(text) ?? text)]));
    const doubtful = grid.delimiter === ";" && couldBeThousands([...results]);
    for (const [i, text] of texts.entries()) {
      const { data, error } = results.get(text)!;
      const fault = error?.issues[0]?.message ?? (doubtful && text.includes(".") ? THOUSANDS_OR_DECIMALS : undefined);
      const { line, row } = parsed[i]!;
      if (fault)
        problems.push({ line, column: column(name), message: `${text ? quoted(text) : "The value"} ${fault}` });
      row[name] = data;
    }
  }
  throwAny(problems);

  parsed.sort((a, b) => compareRows(a.row, b.row, schema.key) || compareRows(a.row, b.row, names));
  const single = parsed.filter(({ row }) => !schema.mayRepeat?.(row as RowOf<C>));
  throwAny(
    single.slice(1).flatMap(({ line, row }, i) => {
      if (compareRows(row, single[i]!.row, schema.key) !== 0) return [];
      const [first, second] = [Math.min(line, single[i]!.line), Math.max(line, single[i]!.line)];
      const key = schema.key.filter(column).join(", ");
      const message = `This row has the same ${key} as line ${first}. Keep one of the two.`;
      return [{ line: second, column: column(schema.key[0]!), message }];
    }),
  );

  const lines = parsed.map(({ line }) => line);
  return {
    rows: parsed.map(({ row }) => row as RowOf<C>),
    lines,
    at: (row, name) => place(path, { line: lines[row]!, column: column(name) }),
    refuse: (found) =>
      throwAny(found.map((it) => ({ line: lines[it.row]!, column: column(it.column), message: it.message }))),
  };
}

function shapeProblems({ header, rows }: Grid, names: readonly string[], required: readonly string[]): Problem[] {
  const problems: Problem[] = [];
  for (const [i, name] of header.cells.entries()) {
    if (!names.includes(name) || header.cells.indexOf(name) === i) continue;
    const message = "This column appears twice. Keep one of the two.";
    problems.push({ line: header.line, column: { number: i + 1, name }, message });
  }
  const width = header.cells.findLastIndex((name) => name !== "") + 1;
  const least = header.cells.findLastIndex((name) => required.includes(name)) + 1;
  for (const { line, cells } of rows) {
    if (cells.findLastIndex((cell) => cell !== "") >= width) {
      const message = "This row has more cells than the header. Look for a comma inside a number, or in unquoted text.";
      problems.push({ line, column: { number: width + 1 }, message });
    } else if (cells.length < least) {
      const message = `This row stops after ${cells.length} of ${width} cells. Complete it, with blanks for unknown values.`;
      problems.push({ line, column: { number: cells.length + 1, name: header.cells[cells.length] }, message });
    }
  }
  return problems;
}

const THOUSANDS_OR_DECIMALS =
  "could have a decimal point or a thousands separator, since the file uses semicolons. " +
  "Save it with commas between cells and no thousands separators.";

/** Spreadsheets that separate cells with semicolons also write one thousand as 1.000. */
function couldBeThousands(results: [text: string, result: { data?: unknown }][]): boolean {
  const dotted = results.filter(([text, { data }]) => typeof data === "number" && text.includes("."));
  return dotted.length > 0 && dotted.every(([text]) => /^[1-9]\d{0,2}\.\d{3}$/.test(text));
}

function commonestSpellings(texts: readonly string[], fold: (text: string) => string): (text: string) => string {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  const rarestFirst = [...counts].sort(([a, m], [b, n]) => m - n || (a < b ? 1 : -1));
  const chosen = new Map(rarestFirst.map(([text]) => [fold(text), text]));
  return (text) => chosen.get(fold(text))!;
}

/** By code unit, never by locale. Missing values come first. */
function compareRows(a: Record<string, unknown>, b: Record<string, unknown>, columns: readonly string[]): number {
  for (const name of columns) {
    const [x, y] = [a[name], b[name]] as (string | number | null)[];
    if (x !== y) return x === null || (y !== null && x! < y!) ? -1 : 1;
  }
  return 0;
}
