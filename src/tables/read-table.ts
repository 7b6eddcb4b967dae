import type { z } from "zod";
import { type Cell, formOf, isTime, word } from "./cells.ts";
import { type Column, parseColumns } from "./column.ts";
import type { TableFile } from "./decode.ts";
import type { TableFormat } from "./format.ts";
import { readGrid } from "./grid.ts";
import { checkMapping } from "./header.ts";
import { type Ranking, rank, sortRows } from "./order.ts";
import { Problems, place, type Warn } from "./problems.ts";
import { doubtLostZeros, doubtMagnitudes, doubtSpellings, type Sense } from "./sense.ts";

type Columns = Record<string, Cell<unknown>>;
export type RowOf<C extends Columns> = { [K in keyof C]: z.output<C[K]> };

export interface RowProblem<Row> {
  row: number;
  column: keyof Row & string;
  message: string;
}

export interface TableSchema<C extends Columns> {
  columns: C;
  /** Columns that a file may lack. Their cells are then blank. */
  optional?: (keyof C & string)[];
  /** What the cells of such a column are instead of blank. */
  otherwise?: { [K in keyof C]?: string };
  /** Columns of names, each with what makes two spellings one name. The commonest spelling is used. */
  names?: { [K in keyof C]?: (spelling: string) => string };
  /** Rows are sorted by these, so that the order in the file changes nothing. */
  key: (keyof C & string)[];
  /** Which rows may share their key with another: all, or those that this picks. By default none may. */
  mayRepeat?: true | ((row: RowOf<C>) => boolean);
  /** Finds problems among the valid rows, even if others are not, so that one reading lists them all. */
  check?(table: Table<RowOf<C>>): RowProblem<RowOf<C>>[];
}

export interface Table<Row> {
  readonly rows: Row[];
  /** The same values as one array for each column, which takes far less memory. */
  columns: { [K in keyof Row]: Row[K][] };
  /** The line in the file of each row. */
  lines: number[];
  /** Names a cell of the file, for a message. */
  at(row: number, column: keyof Row & string): string;
  /** Refuses the file if there are any problems. */
  refuse(problems: RowProblem<Row>[]): void;
}

/** The one way in for a user's table. It refuses the file with all its problems, each by line and column. */
export async function readTable<C extends Columns>(
  file: TableFile,
  schema: TableSchema<C>,
  warn: Warn,
  format: TableFormat = {},
): Promise<Table<RowOf<C>>> {
  const names = Object.keys(schema.columns);
  checkMapping(file.path, format, names);
  const problems = new Problems();
  const required = names.filter((name) => !schema.optional?.includes(name));
  const grid = await readGrid(file, { names, required, otherwise: schema.otherwise ?? {} }, format, problems, warn);
  const { path, lines } = grid;
  const rules = new Map(names.map((name) => [name, { cell: schema.columns[name]!, fold: schema.names?.[name] }]));
  const columns = parseColumns(grid, rules, format, problems, warn);
  if (columns.size < names.length) problems.throwAny(path);

  const rankings = new Map(names.map((name) => [name, rank(columns.get(name)!)]));
  const byKeyFirst = [...new Set([...schema.key, ...names])].map((name) => rankings.get(name)!);
  const reading = { schema, columns, rankings, lines, problems, doubts: new Problems() };
  const sorted = sortRows(validRows(lines.length, columns), byKeyFirst);
  const rows = schema.mayRepeat === true ? sorted : withoutDuplicates(sorted, reading);
  doubtValues({ ...reading, rows });
  reading.doubts.warnOfEach(path, warn);

  const table = tableOf<RowOf<C>>(path, rows, reading);
  table.refuse(schema.check?.(table) ?? []);
  return table;
}

interface Reading<C extends Columns> {
  schema: TableSchema<C>;
  columns: ReadonlyMap<string, Column>;
  rankings: ReadonlyMap<string, Ranking>;
  lines: number[];
  problems: Problems;
  doubts: Problems;
}

function validRows(count: number, columns: ReadonlyMap<string, Column>): Int32Array {
  return [...columns.values()]
    .filter(({ values }) => values.includes(undefined))
    .reduce(
      (rows, { values, cells }) => rows.filter((row) => values[cells[row]!] !== undefined),
      new Int32Array(count).map((_, row) => row),
    );
}

function rowAt<Row>(columns: ReadonlyMap<string, Column>, row: number): Row {
  return Object.fromEntries([...columns].map(([name, { values, cells }]) => [name, values[cells[row]!]])) as Row;
}

/** A row that is entered twice counts once. Two rows that disagree about one thing are a problem. */
function withoutDuplicates<C extends Columns>(sorted: Int32Array, reading: Reading<C>): Int32Array {
  const { schema, columns, rankings, lines, problems, doubts } = reading;
  const key = schema.key.filter((name) => columns.get(name)!.place).join(", ");
  let previous: number | undefined;
  return sorted.filter((row) => {
    if (typeof schema.mayRepeat === "function" && schema.mayRepeat(rowAt(columns, row))) return true;
    const other = previous;
    const differing =
      other === undefined ? [] : [...rankings].flatMap(([name, { of }]) => (of(row) === of(other) ? [] : name));
    if (other === undefined || differing.some((name) => schema.key.includes(name))) {
      previous = row;
      return true;
    }
    const [first, line] = [Math.min(lines[row]!, lines[other]!), Math.max(lines[row]!, lines[other]!)];
    const column = columns.get(schema.key[0]!)!.place;
    if (differing.length === 0) {
      doubts.add({ line, message: `This row repeats line ${first}, and counts once. Remove it.` }, "repeat");
    } else {
      const message = `This row has the same ${key} as line ${first}. Keep one of the two: they disagree on ${differing.join(", ")}.`;
      problems.add({ line, column, message }, "duplicate");
    }
    return false;
  });
}

function doubtValues<C extends Columns>(reading: Reading<C> & Sense): void {
  const { schema, columns, rankings } = reading;
  const time = schema.key.find((name) => isTime(schema.columns[name]!));
  const series = schema.key.filter((name) => name !== time).map((name) => rankings.get(name)!);
  for (const [name, column] of columns) {
    const cell = schema.columns[name]!;
    const fold = schema.names?.[name];
    if (fold || cell === word) doubtSpellings(column, fold ?? String, reading);
    if (formOf(cell) === "identifier") doubtLostZeros(column, reading);
    if (formOf(cell) === "number" && time && !schema.key.includes(name)) {
      doubtMagnitudes(column, series, rankings.get(time)!, reading);
    }
  }
}

function tableOf<Row>(path: string, order: Int32Array, reading: Omit<Reading<Columns>, "schema">): Table<Row> {
  const pick = <T>(valueAt: (row: number) => T): T[] => {
    const picked = new Array<T>(order.length);
    for (let i = 0; i < order.length; i++) picked[i] = valueAt(order[i]!);
    return picked;
  };
  const { problems } = reading;
  const lines = pick((row) => reading.lines[row]!);
  const places = new Map([...reading.columns].map(([name, column]) => [name, column.place]));
  const columns = [...reading.columns].map(
    ([name, { values, cells }]) => [name, pick((row) => values[cells[row]!])] as const,
  );
  let rows: Row[] | undefined;
  return {
    get rows() {
      rows ??= lines.map((_, i) => Object.fromEntries(columns.map(([name, values]) => [name, values[i]])) as Row);
      return rows;
    },
    columns: Object.fromEntries(columns) as Table<Row>["columns"],
    lines,
    at: (row, name) => place(path, { line: lines[row]!, column: places.get(name) }),
    refuse(found) {
      for (const { row, column, message } of found.toSorted((a, b) => lines[a.row]! - lines[b.row]!)) {
        problems.add({ line: lines[row], column: places.get(column), message }, message.replace(/\d+/g, ""));
      }
      problems.throwAny(path);
    },
  };
}
