// From a column's cells to its values: the user's codes, then the column's conventions, then its schema.
import { type Cell, formOf, isMissing, MANGLED, UNKNOWN_CODE } from "./cells.ts";
import type { GridColumn } from "./collector.ts";
import { tally } from "./compact.ts";
import type { Convention } from "./convention.ts";
import { dateConvention } from "./dates.ts";
import { skipping, type TableFormat } from "./format.ts";
import type { Grid } from "./grid.ts";
import { evidentMark, numberConvention } from "./numbers.ts";
import { type Problem, type Problems, place, quoted, type Warn } from "./problems.ts";
import { codeKey, type RawCell, tidy } from "./source.ts";
import { isTotal } from "./wide.ts";

export interface Column {
  /** Absent if the file lacks the column. */
  place: Problem["column"];
  /** Where a row's cell stands. In a wide table that differs from row to row. */
  placeOf(row: number): Problem["column"];
  /** For each row, the position of its value in `values`. */
  cells: Int32Array;
  /** Undefined for a cell that is refused. */
  values: unknown[];
}

export interface ColumnRule {
  cell: Cell<unknown>;
  /** What makes two spellings one name. */
  fold: ((spelling: string) => string) | undefined;
}

/** A spreadsheet keeps 15 digits of a number, and only three or so once it has been saved as 3.77E+14. */
const hasLostDigits = (cell: number): boolean =>
  !Number.isInteger(cell) || cell >= 1e15 || (cell >= 1e11 && cell % 1e8 === 0);

export function parseColumns(
  grid: Grid,
  rules: ReadonlyMap<string, ColumnRule>,
  format: TableFormat,
  problems: Problems,
  warn: Warn,
): Map<string, Column> {
  const typed = ({ distinct }: GridColumn): string[] => distinct.filter((cell) => typeof cell === "string").map(tidy);
  const marks = [...grid.columns].flatMap(([name, column]) =>
    formOf(rules.get(name)!.cell) === "number" ? evidentMark(typed(column)) : [],
  );
  const pointsMayGroup = marks.includes("comma") || (grid.source.delimiter === ";" && !marks.includes("point"));

  const parse = (name: string, column: GridColumn): Column => {
    const { cell, fold } = rules.get(name)!;
    const form = formOf(cell);
    const { placeOf = (): Problem["column"] => column.place } = column;
    const decoded = withCodes(column.distinct, format.codes?.[name], format.missing);
    const cells = fold ? withCommonestSpellings(decoded.map(String), column.cells, fold) : decoded;
    const texts = (): string[] => cells.filter((it): it is string => typeof it === "string" && !isMissing(it));
    const allows = (text: string): boolean => cell.safeParse(text).success;
    // A value from the setting fill is in the standard form, whatever the file's.
    const declared = column.place ? format.decimal : "point";
    let convention: Convention | undefined;
    if (form === "number") convention = numberConvention(texts(), { declared, pointsMayGroup, allows });
    if (form === "date") {
      const written = cells.map(String);
      convention = dateConvention(written, format, (doubt) =>
        warn(`${place(grid.source.path, { column: column.place })}: ${doubt}`),
      );
    }

    const faults = new Map<number, { message: string; kind: string; isOfColumn: boolean }>();
    const values = cells.map((content, i) => {
      const text = String(content);
      const native = typeof content === "number";
      let standard = !convention || (native && form === "number") ? text : convention.standard(text);
      if (native && form === "identifier" && hasLostDigits(content)) standard = { fault: MANGLED };
      const result = typeof standard === "string" ? cell.safeParse(standard) : undefined;
      if (result?.success) return result.data ?? null;
      const written = tidy(column.distinct[i]!);
      let kind = typeof standard === "string" ? result!.error!.issues[0]!.message : standard.fault;
      if (isTotal(written) && column.place)
        kind += ` To leave out a row of totals, set ${skipping(column.place.name ?? name, written)}.`;
      const shown =
        written === text || fold ? quoted(written) : `${quoted(written)}, taken as ${text ? quoted(text) : "missing"},`;
      const unplaced = column.place ? "" : `Column ${name}: `;
      // A setting, or saving the file again, mends the whole column at once.
      const isOfColumn =
        typeof standard !== "string" || kind === MANGLED || (form === "date" && /^\d{1,4}$/.test(text));
      faults.set(i, { kind, isOfColumn, message: `${unplaced}${written || text ? shown : "The value"} ${kind}` });
      return undefined;
    });
    for (let row = 0; faults.size > 0 && row < column.cells.length; row++) {
      const fault = faults.get(column.cells[row]!);
      if (!fault) continue;
      const problem = { line: grid.lines[row], column: placeOf(row), message: fault.message };
      // Each unknown code needs a meaning of its own.
      if (fault.kind.startsWith(UNKNOWN_CODE)) problems.add(problem, fault.kind);
      else problems.addAlike(problem, fault.kind, fault.isOfColumn ? 1 : undefined);
    }
    return { place: column.place, placeOf, cells: column.cells, values };
  };
  return new Map([...grid.columns].map(([name, column]) => [name, parse(name, column)]));
}

function withCodes(
  distinct: readonly RawCell[],
  codes: Record<string, string | null> = {},
  missing: readonly string[] = [],
): RawCell[] {
  const meanings = new Map([
    ...missing.map((code) => [codeKey(code), ""] as const),
    ...Object.entries(codes).map(([code, meaning]) => [codeKey(code), meaning ?? ""] as const),
  ]);
  return distinct.map(
    (cell) =>
      (meanings.size > 0 ? meanings.get(codeKey(cell)) : undefined) ?? (typeof cell === "number" ? cell : tidy(cell)),
  );
}

function withCommonestSpellings(texts: readonly string[], cells: Int32Array, fold: (text: string) => string): string[] {
  const counts = new Map<string, number>();
  for (const [i, count] of tally(cells, texts.length).entries())
    counts.set(texts[i]!, (counts.get(texts[i]!) ?? 0) + count);
  const rarestFirst = [...counts].sort(([a, m], [b, n]) => m - n || (a < b ? 1 : -1));
  const chosen = new Map(rarestFirst.map(([text]) => [fold(text), text]));
  return texts.map((text) => chosen.get(fold(text)) ?? text);
}
