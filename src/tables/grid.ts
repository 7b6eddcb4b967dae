// From a file to the cells of the wanted columns, with the user's mapping of columns and rows applied.

import { Cells, Integers } from "./compact.ts";
import { decodeText, type TableFile } from "./decode.ts";
import { delimitedSource } from "./delimited.ts";
import type { TableFormat } from "./format.ts";
import { findColumns, type Layout, type Wanted } from "./header.ts";
import { type Problem, Problems, quoted, TableError, type Warn } from "./problems.ts";
import { codeKey, headerKey, type RawCell, type Source, tidy } from "./source.ts";

export interface GridColumn {
  /** Absent if the file lacks the column. */
  place: Problem["column"];
  distinct: RawCell[];
  /** For each row, the position of its cell in `distinct`. */
  cells: Int32Array;
}

export interface Grid {
  path: string;
  delimiter: string | undefined;
  /** Without blank and skipped rows, and those of the wrong shape. */
  lines: Int32Array;
  /** Without required columns that the file lacks. */
  columns: Map<string, GridColumn>;
}

async function open(file: TableFile, headers: string[], { sheet }: TableFormat, warn: Warn): Promise<Source> {
  const isZip = [0x50, 0x4b, 3, 4].every((byte, i) => file.bytes[i] === byte);
  if (isZip) return (await import("./workbook.ts")).workbookSource(file, headers, sheet);
  return delimitedSource(file.path, decodeText(file, warn), headers);
}

export async function readGrid(
  file: TableFile,
  wanted: Wanted,
  format: TableFormat,
  problems: Problems,
  warn: Warn,
): Promise<Grid> {
  const { columns: renamed = {}, fill = {} } = format;
  const sought = wanted.names.filter((name) => name in renamed || (wanted.required.includes(name) && !(name in fill)));
  const source = await open(
    file,
    sought.map((name) => renamed[name] ?? name),
    format,
    warn,
  );
  const { path, delimiter } = source;
  const start = (header: RawCell[], line: number): Collector =>
    new Collector(findColumns({ path, line, cells: header.map(tidy) }, wanted, format, problems, warn), problems);

  let collector: Collector | undefined;
  try {
    await source.read((cells, line) => {
      if (collector) collector.add(cells, line);
      else collector = start(cells, line);
    });
  } catch (error) {
    if (!(error instanceof TableError && collector)) throw error;
    // Nothing after a stray quotation mark can be read, but the problems before it can still be listed.
    for (const problem of error.problems) problems.add(problem);
  }
  collector ??= start([], 1);
  collector.warnings(delimiter).warnOfEach(path, warn);

  const lines = collector.lines.values();
  const columns = collector.columns();
  for (const name of wanted.names) {
    if (columns.has(name) || sought.includes(name)) continue;
    columns.set(name, {
      place: undefined,
      distinct: [fill[name] ?? wanted.otherwise[name] ?? ""],
      cells: new Int32Array(lines.length),
    });
  }
  return { path, delimiter, lines, columns };
}

const isBlank = (cell: RawCell): boolean => cell === "" || tidy(cell) === "";

/** Takes the rows under a header, one at a time. */
class Collector {
  readonly lines = new Integers();
  readonly #kept: { name: string; index: number; cells: Cells }[];
  readonly #skips: (Layout["skips"][number] & { used: Set<string>; keys: Map<RawCell, string> })[];
  readonly #width: number;
  readonly #firstHeader: { index: number; key: string };
  /** Rows with a separator to spare: how many, and the lines of those where it could have split a number. */
  readonly #overlong = { count: 0, suspects: [] as number[] };

  constructor(
    readonly layout: Layout,
    readonly problems: Problems,
  ) {
    const { header, found, skips } = layout;
    this.#kept = [...found].map(([name, index]) => ({ name, index, cells: new Cells() }));
    this.#skips = skips.map((skip) => ({ ...skip, used: new Set(), keys: new Map() }));
    this.#width = header.cells.findLastIndex((name) => name !== "") + 1;
    const index = this.#kept[0]?.index ?? 0;
    this.#firstHeader = { index, key: header.cells[index]! };
  }

  add(cells: RawCell[], line: number): void {
    if (cells.every(isBlank) || this.#repeatsHeader(cells) || !this.#fits(cells, line) || this.#isSkipped(cells))
      return;
    this.lines.push(line);
    for (const column of this.#kept) column.cells.push(cells[column.index] ?? "");
  }

  columns(): Map<string, GridColumn> {
    return new Map(
      this.#kept.map(({ name, index, cells }) => [
        name,
        { place: { number: index + 1, name: this.layout.header.cells[index] }, ...cells.gathered() },
      ]),
    );
  }

  warnings(delimiter: string | undefined): Problems {
    const warnings = new Problems();
    for (const { index, values, used } of this.#skips) {
      for (const value of values.filter((it) => !used.has(it))) {
        const column = { number: index + 1, name: this.layout.header.cells[index] };
        warnings.add({
          column,
          message: `No row has ${quoted(value)}, so none is skipped for it. Check the setting skip.`,
        });
      }
    }
    if (delimiter === "," && this.#overlong.count < this.lines.length / 2) {
      const message =
        "This row has one comma more than the others. If it is inside a number, the cells after it are misread: remove it.";
      for (const line of this.#overlong.suspects) warnings.add({ line, message });
    }
    return warnings;
  }

  /** As when one export is appended to another. */
  #repeatsHeader(cells: RawCell[]): boolean {
    const { index, key } = this.#firstHeader;
    return (
      cells[index] === key && this.layout.header.cells.every((name, i) => headerKey(cells[i] ?? "") === headerKey(name))
    );
  }

  #fits(cells: RawCell[], line: number): boolean {
    const { header, leastCells } = this.layout;
    const width = this.#width;
    if (cells.length > width && !cells.slice(width).every(isBlank)) {
      const message = "This row has more cells than the header. Look for a comma inside a number, or in unquoted text.";
      this.problems.add({ line, column: { number: width + 1 }, message });
      return false;
    }
    if (cells.length < leastCells) {
      const message = `This row stops after ${cells.length} of ${width} cells. Complete it, with blanks for unknown values.`;
      this.problems.add({ line, column: { number: cells.length + 1, name: header.cells[cells.length] }, message });
      return false;
    }
    if (cells.length > header.cells.length) {
      this.#overlong.count++;
      if (/(^|,)\d{1,3},\d+,/.test(cells.join())) this.#overlong.suspects.push(line);
    }
    return true;
  }

  #isSkipped(cells: RawCell[]): boolean {
    let skipped = false;
    for (const { index, values, used, keys } of this.#skips) {
      const cell = cells[index] ?? "";
      if (!keys.has(cell)) keys.set(cell, codeKey(cell));
      if (!values.includes(keys.get(cell)!)) continue;
      used.add(keys.get(cell)!);
      skipped = true;
    }
    return skipped;
  }
}
