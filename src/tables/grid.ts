// From a file to the cells of the wanted columns, with the user's mapping of columns and rows applied.
import { formOf, isTime } from "./cells.ts";
import { Collector, type GridColumn } from "./collector.ts";
import type { TableFile } from "./decode.ts";
import type { TableFormat } from "./format.ts";
import { findColumns, type Layout } from "./header.ts";
import { openTable } from "./open.ts";
import { type Problems, TableError, type Warn } from "./problems.ts";
import { type RawCell, type Source, tidy } from "./source.ts";
import { additiveOf, headerSearch, namesOf, soughtOf, type Wanted } from "./wanted.ts";
import { withoutLeftOut } from "./wide.ts";

export interface Grid {
  source: Source;
  layout: Layout;
  /** Without blank and skipped rows, and those of the wrong shape. */
  lines: Int32Array;
  /** Without required columns that the file lacks. */
  columns: Map<string, GridColumn>;
}

export async function readGrid(
  file: TableFile,
  wanted: Wanted,
  format: TableFormat,
  problems: Problems,
  warn: Warn,
): Promise<Grid> {
  const source = await openTable(file, headerSearch(wanted, format), format, warn);
  const { path } = source;
  const start = (cells: RawCell[], line: number): Collector => {
    const header = { path, line, cells: cells.map(tidy) };
    const layout = findColumns(header, wanted, format, problems);
    const { spread } = layout;
    const addsUp = spread || format.sumOver || (wanted.wide && additiveOf(wanted).length > 0);
    const isLabel = (name: string): boolean => isTime(wanted.columns[name]!) || !formOf(wanted.columns[name]!);
    return new Collector(
      { ...layout, spread: spread && withoutLeftOut(spread, header, format, warn) },
      {
        labels: addsUp ? wanted.key.filter(isLabel) : [],
        identifiers: wanted.key.filter((name) => formOf(wanted.columns[name]!) === "identifier"),
        keepsBlanks: !spread || wanted.columns[spread.values]!.safeParse("").success,
      },
      problems,
    );
  };

  let collector: Collector | undefined;
  try {
    await source.read({
      row(cells, line) {
        if (collector) collector.add(cells, line);
        else collector = start(cells, line);
      },
      needed: () => collector?.needed() ?? [],
      refuse: (problem) => problems.add(problem),
    });
  } catch (error) {
    if (!(error instanceof TableError && collector)) throw error;
    // Nothing after this can be read, but the problems before it can still be listed.
    for (const problem of error.problems) problems.add(problem);
  }
  collector ??= start([], 1);
  collector.warnings(source.delimiter).warnOfEach(path, warn);

  const lines = collector.lines.values();
  const columns = collector.columns();
  const sought = soughtOf(wanted, format);
  for (const name of namesOf(wanted)) {
    if (columns.has(name) || sought.includes(name)) continue;
    columns.set(name, {
      place: undefined,
      distinct: [format.fill?.[name] ?? wanted.otherwise?.[name] ?? ""],
      cells: new Int32Array(lines.length),
    });
  }
  return { source, layout: collector.layout, lines, columns };
}
