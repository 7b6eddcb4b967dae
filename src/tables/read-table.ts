import { formOf, isTime, word } from "./cells.ts";
import { type Column, parseColumns } from "./column.ts";
import type { TableFile } from "./decode.ts";
import type { TableFormat } from "./format.ts";
import { readGrid } from "./grid.ts";
import { checkMapping } from "./header.ts";
import { doubtHiddenTotals, doubtNamedTotals } from "./hidden-totals.ts";
import { doubtRowsAbove, doubtStatistics, doubtUnreadColumns } from "./left-out.ts";
import { rank, sortRows } from "./order.ts";
import { Problems, type Warn } from "./problems.ts";
import { type Reading, withoutRepeats } from "./repeats.ts";
import { doubtLostZeros, doubtMagnitudes, doubtPercentages, doubtSpellings, type Sense } from "./sense.ts";
import { type SnapshotRow, snapshotRows } from "./snapshot.ts";
import { summed, withSections } from "./sums.ts";
import { type Columns, type RowOf, type Table, type TableSchema, tableOf } from "./table.ts";
import { additiveOf } from "./wanted.ts";

export type { RowOf, RowProblem, Table, TableSchema } from "./table.ts";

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
    : await parseTable<RowOf<C>>(file, schema as unknown as TableSchema<Columns>, warn, format);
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
async function parseTable<Row>(
  file: TableFile,
  asked: TableSchema<Columns>,
  warn: Warn,
  format: TableFormat,
): Promise<Table<Row>> {
  const { schema, sections } = withSections(file.path, asked, format);
  const names = Object.keys(schema.columns);
  checkMapping(file.path, format, schema);
  const problems = new Problems();
  const grid = await readGrid(file, schema, format, problems, warn);
  const { lines } = grid;
  const { path } = grid.source;
  const rules = new Map(names.map((name) => [name, { cell: schema.columns[name]!, fold: schema.names?.[name] }]));
  const columns = parseColumns(grid, rules, format, problems, warn);
  if (columns.size < names.length) problems.throwAny(path);
  doubtRowsAbove(grid, schema, format, warn);
  if (lines.length === 0 && problems.isEmpty())
    warn(
      `${path} has no rows${grid.layout.skips.length > 0 ? " that the setting skip leaves in" : " under its header"}.`,
    );

  const rankings = new Map(names.map((name) => [name, rank(columns.get(name)!)]));
  const byKeyFirst = [...new Set([...schema.key, ...names])].map((name) => rankings.get(name)!);
  const reading = { schema, grid, columns, rankings, lines, problems, doubts: new Problems() };
  const valid = validRows(lines.length, columns);
  const distinct = await withoutRepeats(sortRows(valid, byKeyFirst), reading);
  // Repeated rows have been given the remedies already, and a column that appears twice is no other column.
  const isHeaderSound = problems.list().every(({ line }) => line !== grid.layout.header.line);
  if (problems.isEmpty() || (isHeaderSound && distinct.length === valid.length))
    await doubtUnreadColumns(grid, schema, format, warn);
  const rows = sections.length > 0 ? summed(distinct, sections, { ...reading, timeName: timeOf(schema) }) : distinct;
  doubtStatistics(grid, schema, warn);
  doubtValues({ ...reading, rows }, asked);
  reading.doubts.warnOfEach(path, warn);

  return tableOf(
    path,
    gather(lines, rows),
    Object.keys(asked.columns).map((name) => [name, inOrder(columns.get(name)!, rows)]),
    problems,
    (row, name) => columns.get(name)?.placeOf(rows[row]!),
  );
}

function validRows(count: number, columns: ReadonlyMap<string, Column>): Int32Array {
  return [...columns.values()]
    .filter(({ values }) => values.includes(undefined))
    .reduce(
      (rows, { values, cells }) => rows.filter((row) => values[cells[row]!] !== undefined),
      new Int32Array(count).map((_, row) => row),
    );
}

function doubtValues(reading: Reading & Sense, { key }: TableSchema<Columns>): void {
  const { schema, columns, rankings } = reading;
  const time = timeOf(schema);
  const series = key.filter((name) => name !== time).map((name) => rankings.get(name)!);
  const [label, ...further] = key.filter((name) => name !== time);
  const [counted] = additiveOf(schema);
  let named: string[] = [];
  if (time && label && counted && further.length === 0) {
    const [labels, times, values] = [columns.get(label)!, columns.get(time)!, columns.get(counted)!];
    named = doubtHiddenTotals({ name: label, labels, times, values }, reading);
  }
  for (const [name, column] of columns) {
    const cell = schema.columns[name]!;
    const fold = schema.names?.[name];
    if (fold && key.includes(name)) doubtNamedTotals({ name, named }, column, reading);
    if (fold || cell === word) doubtSpellings(column, fold ?? String, reading);
    if (formOf(cell) === "identifier") doubtLostZeros(column, reading);
    if (formOf(cell) === "number" && /(^|_)cv$/.test(name)) doubtPercentages(column, reading);
    if (formOf(cell) === "number" && time && !schema.key.includes(name)) {
      const placeholders: unknown[] = schema.placeholders?.[name] ?? [];
      const rows = reading.rows.filter((row) => !placeholders.includes(column.values[column.cells[row]!]));
      doubtMagnitudes(column, series, rankings.get(time)!, { ...reading, rows });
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
