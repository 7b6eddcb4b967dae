// Takes the rows under a header, one at a time, and keeps the cells of the wanted columns.
import { isMissing } from "./cells.ts";
import { Cells, Integers, remembered } from "./compact.ts";
import { joinDate } from "./dates.ts";
import { skipping } from "./format.ts";
import { columnAt, type Layout, type Skip } from "./header.ts";
import { type Problem, Problems, quoted } from "./problems.ts";
import { codeKey, headerKey, isBlank, type RawCell, tidy } from "./source.ts";
import { isTotal, isTotalOfAnimals } from "./wide.ts";

export interface GridColumn {
  /** Absent if the file lacks the column. */
  place: Problem["column"];
  /** In a wide table, where each row's cell stands. */
  placeOf?(row: number): Problem["column"];
  distinct: RawCell[];
  /** For each row, the position of its cell in `distinct`. */
  cells: Int32Array;
}

export interface RowRules {
  /** The columns in which a name such as "Total" marks a row of totals, which is left out. */
  labels: readonly string[];
  /** The same for columns of identifiers. */
  identifiers?: readonly string[];
  /** A wide table's blank cells make rows with a missing value, and not no row. */
  keepsBlanks: boolean;
}

export class Collector {
  readonly lines = new Integers();
  readonly #kept: { name: string; index: number; parts?: number[]; cells: Cells }[];
  readonly #spread = { names: new Cells(), values: new Cells(), indices: new Integers() };
  readonly #skips: (Skip & { used: Set<string>; keyOf(cell: RawCell): string })[];
  readonly #labels: { name: string; index: number; marksTotal(cell: RawCell): boolean }[];
  readonly #width: number;
  readonly #firstHeader: { index: number; key: string };
  /** Rows with a separator to spare: how many, and the lines of those where it could have split a number. */
  readonly #overlong = { count: 0, suspects: [] as number[] };
  readonly #warnings = new Problems();

  constructor(
    readonly layout: Layout,
    readonly rules: RowRules,
    readonly problems: Problems,
  ) {
    const { header, found, skips, dateParts } = layout;
    this.#kept = [...found].map(([name, index]) => ({
      name,
      index,
      parts: name === dateParts?.name ? dateParts.indices : undefined,
      cells: new Cells(),
    }));
    this.#skips = skips.map((skip) => ({ ...skip, used: new Set(), keyOf: remembered(codeKey) }));
    this.#labels = this.#kept.flatMap(({ name, index }) => {
      // Bands are too many to remember, and nearly all are told at once by a digit.
      if (rules.identifiers?.includes(name)) return { name, index, marksTotal: isTotalOfAnimals };
      return rules.labels.includes(name)
        ? { name, index, marksTotal: remembered((cell: RawCell) => isTotal(tidy(cell))) }
        : [];
    });
    this.#width = header.cells.findLastIndex((name) => name !== "") + 1;
    const index = this.#kept[0]?.index ?? 0;
    this.#firstHeader = { index, key: header.cells[index]! };
  }

  /** The positions of the columns that are looked at. */
  needed(): number[] {
    return [
      ...this.#kept.flatMap(({ index, parts }) => parts ?? index),
      ...[...this.#skips, ...(this.layout.spread?.columns ?? [])].map(({ index }) => index),
    ];
  }

  add(cells: RawCell[], line: number): void {
    if (cells.every(isBlank) || this.#repeatsHeader(cells) || !this.#fits(cells, line)) return;
    if (this.#isSkipped(cells) || this.#isTotal(cells, line)) return;
    if (!this.layout.spread) {
      this.#keep(cells, line);
      return;
    }
    // A footnote is no colony.
    if (cells.length === 1 && !/^\s*\d/.test(String(cells[0]))) {
      const message =
        "This line has numbers, but only one cell, and is not read. If it is a row, part its cells like the others'.";
      if (/\d\D+\d/.test(String(cells[0]))) this.#warnings.add({ line, message });
      return;
    }
    for (const { index, label } of this.layout.spread.columns) {
      const value = cells[index] ?? "";
      if (!this.rules.keepsBlanks && isMissing(tidy(value))) continue;
      this.#keep(cells, line);
      this.#spread.names.push(label);
      this.#spread.values.push(value);
      this.#spread.indices.push(index);
    }
  }

  #keep(cells: RawCell[], line: number): void {
    this.lines.push(line);
    for (const { index, parts, cells: kept } of this.#kept)
      kept.push(parts ? joinDate(parts.map((i) => cells[i] ?? "")) : (cells[index] ?? ""));
  }

  columns(): Map<string, GridColumn> {
    const { header, spread } = this.layout;
    const columns = new Map<string, GridColumn>(
      this.#kept.map(({ name, index, cells }) => [name, { place: columnAt(header, index), ...cells.gathered() }]),
    );
    if (!spread) return columns;
    const indices = this.#spread.indices.values();
    const where = {
      place: columnAt(header, spread.columns[0]?.index ?? 0),
      placeOf: (row: number) => columnAt(header, indices[row]!),
    };
    for (const part of ["names", "values"] as const)
      columns.set(spread[part], { ...where, ...this.#spread[part].gathered() });
    return columns;
  }

  warnings(delimiter: string | undefined): Problems {
    const warnings = this.#warnings;
    for (const { index, values, used } of this.#skips) {
      for (const value of values.filter((it) => !used.has(it))) {
        warnings.add({
          column: columnAt(this.layout.header, index),
          message: `No row has ${quoted(value)}, so none is skipped for it. Check the setting skip.`,
        });
      }
    }
    const rows = this.lines.length / (this.layout.spread?.columns.length || 1);
    if (delimiter === "," && this.#overlong.count < rows / 2) {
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
      // A row that the user leaves out, such as a footnote, need not be whole.
      if (!this.#isSkipped(cells)) this.problems.add({ line, column: columnAt(header, cells.length), message });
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
    for (const { index, values, used, keyOf } of this.#skips) {
      const key = keyOf(cells[index] ?? "");
      if (!values.includes(key)) continue;
      used.add(key);
      skipped = true;
    }
    return skipped;
  }

  #isTotal(cells: RawCell[], line: number): boolean {
    for (const { name, index, marksTotal } of this.#labels) {
      const cell = cells[index] ?? "";
      if (!marksTotal(cell)) continue;
      const { header } = this.layout;
      const message = `${quoted(tidy(cell))} is taken as a row of totals, and left out. To confirm that, set ${skipping(header.cells[index] || name, tidy(cell))}.`;
      this.#warnings.add({ line, column: columnAt(header, index), message });
      return true;
    }
    return false;
  }
}
