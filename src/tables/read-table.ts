import type { z } from "zod";
import { type Cell, formOf, isTime, word } from "./cells.ts";
import { type Column, parseColumns } from "./column.ts";
import type { TableFile } from "./decode.ts";
import type { TableFormat } from "./format.ts";
import { readGrid } from "./grid.ts";
import { checkMapping } from "./header.ts";
import { type Ranking, rank, sortRows } from "./order.ts";
import { type Problem, Problems, place, type Warn } from "./problems.ts";
import { doubtLostZeros, doubtMagnitudes, doubtSpellings, type Sense } from "./sense.ts";
import { type SnapshotRow, snapshotRows } from "./snapshot.ts";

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
  lines: ArrayLike<number>;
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
  const given = snapshotRows(file.bytes);
  const table = given
    ? tableFromRows<RowOf<C>>(file.path, Object.keys(schema.columns), given)
    : await parseTable(file, schema, warn, format);
  table.refuse(schema.check?.(table) ?? []);
  file.onRead?.({ key: schema.key, time: timeOf(schema), rows: table.rows as SnapshotRow[] });
  return table;
}

const timeOf = <C extends Columns>({ key, columns }: TableSchema<C>): string | undefined =>
  key.find((name) => isTime(columns[name]!));

/** Rows that were read before are already parsed and sorted. They count as lines under a header. */
function tableFromRows<Row>(path: string, names: readonly string[], rows: readonly SnapshotRow[]): Table<Row> {
  return tableOf(
    path,
    rows.map((_, i) => i + 2),
    names.map((name) => [name, rows.map((row) => row[name] ?? null)]),
    new Problems(),
  );
}

/** The table of the valid rows. The problems of the others wait in it, for `refuse`. */
async function parseTable<C extends Columns>(
  file: TableFile,
  schema: TableSchema<C>,
  warn: Warn,
  format: TableFormat,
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

  return tableOf(
    path,
    gather(lines, rows),
    names.map((name) => [name, inOrder(columns.get(name)!, rows), columns.get(name)!.place]),
    problems,
  );
}

interface Reading<C extends Columns> {
  schema: TableSchema<C>;
  columns: ReadonlyMap<string, Column>;
  rankings: ReadonlyMap<string, Ranking>;
  lines: Int32Array;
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
  const time = timeOf(schema);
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

function gather(numbers: Int32Array, order: Int32Array): Int32Array {
  const gathered = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) gathered[i] = numbers[order[i]!]!;
  return gathered;
}

function inOrder({ values, cells }: Column, order: Int32Array): unknown[] {
  const positions = gather(cells, order);
  const picked = new Array<unknown>(order.length);
  for (let i = 0; i < order.length; i++) picked[i] = values[positions[i]!];
  return picked;
}

function tableOf<Row>(
  path: string,
  lines: ArrayLike<number>,
  columns: [name: string, values: unknown[], place?: Problem["column"]][],
  problems: Problems,
): Table<Row> {
  const places = new Map(columns.map(([name, , where]) => [name, where]));
  let rows: Row[] | undefined;
  return {
    get rows() {
      rows ??= Array.from(
        lines,
        (_, i) => Object.fromEntries(columns.map(([name, values]) => [name, values[i]])) as Row,
      );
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
