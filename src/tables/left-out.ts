// What a file holds and the reading passes over. Titles and notes pass quietly; what looks like data is named.
import { type Cell, formOf, isMissing, isTime } from "./cells.ts";
import { looksLikeDate } from "./dates.ts";
import { filling, mapping, setting, skipping, summing, type TableFormat } from "./format.ts";
import type { Grid } from "./grid.ts";
import { columnAt } from "./header.ts";
import { numberReadings } from "./numbers.ts";
import { didYouMean, listed, listLines, place, quoted, type Warn } from "./problems.ts";
import { codeKey, headerKey, type RawCell, tidy } from "./source.ts";
import type { Columns, TableSchema } from "./table.ts";
import { isDivision, isRemark, likeliestFor } from "./usual-names.ts";
import { additiveOf, dateOf, namesOf, requiredOf } from "./wanted.ts";
import { isRowNumbers, isStatistic, isTotal, timeIn } from "./wide.ts";

type Schema = TableSchema<Columns>;

const isNumber = (text: string): boolean => Object.keys(numberReadings(text)).length > 0;
const isFigure = (text: string): boolean => isNumber(text) || looksLikeDate(text) || /^\d{4}\W\d{2,4}$/.test(text);

/** Rows above the header that have the kinds of cell that the table's rows have, in whatever order. */
export function doubtRowsAbove({ source, layout }: Grid, schema: Schema, format: TableFormat, warn: Warn): void {
  if (format.headerLine) return;
  const cells = requiredOf(schema)
    .filter((name) => layout.found.has(name))
    .map((name) => schema.columns[name]!);
  const figures =
    cells.filter((cell) => isTime(cell) || formOf(cell) === "number" || formOf(cell) === "date").length +
    (layout.spread?.columns.length ?? 0);
  const lines = source.above.flatMap(({ cells: written, line }) => {
    const texts = written.map(tidy).filter(Boolean);
    const found = texts.filter(isFigure).length;
    const hasDate = !dateOf(schema) || texts.some(looksLikeDate) || found >= 0.75 * texts.length;
    const isFull = texts.length >= Math.max(2, figures > 0 ? 0.6 * cells.length : cells.length);
    const isLabelled = texts.some((text) => text.endsWith(":"));
    return isFull && hasDate && !isLabelled && found >= Math.min(2, figures) ? line : [];
  });
  if (lines.length === 0) return;
  const { line } = layout.header;
  const [looks, is] = lines.length > 1 ? ["These look like rows", "are"] : ["This looks like a row", "is"];
  warn(
    `${source.path}, ${listLines(lines)}: ${looks} of data above the header on line ${line}, and ${is} not read. Put all the rows under one header; or, to leave out what stands above it, set ${setting("headerLine", line)}.`,
  );
}

/** In a wide table, a mean or a standard error would pass for one more colony. */
export function doubtStatistics({ layout: { header, spread } }: Grid, schema: Schema, warn: Warn): void {
  if (!spread || isTime(schema.columns[spread.names]!)) return;
  const [first, ...others] = spread.columns.filter(({ label }) => isStatistic(label));
  if (!first) return;
  const likewise = others.length > 0 ? ` Likewise ${listed(others.map(({ label }) => quoted(label)))}.` : "";
  warn(
    `${place(header.path, { line: header.line, column: columnAt(header, first.index) })} is read as a ${spread.names}. If it is not one, set ${skipping(spread.names, first.label)}.${likewise}`,
  );
}

interface Contents {
  index: number;
  filled: number;
  /** Up to `MOST_VALUES` of them. */
  values: Set<string>;
}

const MOST_VALUES = 200;
/** In a longer table, only a column that could merge two series is worth a second pass. */
const MOST_ROWS_SEARCHED = 50_000;

async function contentsOf({ source, lines }: Grid, indices: readonly number[]): Promise<Contents[]> {
  const contents = indices.map((index) => ({ index, filled: 0, values: new Set<string>() }));
  let next = 0;
  const row = (cells: readonly RawCell[], line: number): void => {
    if (line !== lines[next]) return;
    for (; line === lines[next]; next++) {
      for (const column of contents) {
        const text = codeKey(cells[column.index] ?? "");
        if (isMissing(text)) continue;
        column.filled++;
        if (column.values.size < MOST_VALUES) column.values.add(text);
      }
    }
  };
  if (indices.length > 0) await source.read({ row });
  return contents;
}

/** In a wide table, numbers under no header are a colony or a year that has lost its name, unless they number the rows. */
async function doubtUnheadedColumns(grid: Grid, warn: Warn): Promise<void> {
  const { header, spread, found } = grid.layout;
  if (!spread) return;
  const used = [...found.values(), ...spread.columns.map(({ index }) => index)];
  const unheaded = [...header.cells.keys()].filter((i) => isRowNumbers(header.cells[i]!) && !used.includes(i));
  for (const { index, values } of await contentsOf(grid, unheaded)) {
    const texts = [...values];
    const isSerial = index < Math.min(...used) && texts.every((it, i) => i === 0 || Number(it) > Number(texts[i - 1]));
    if (isSerial || texts.length === 0 || !texts.every(isNumber)) continue;
    warn(
      `${place(header.path, { line: header.line, column: columnAt(header, index) })} has numbers, and is not read. If they are those of a ${spread.names}, give the column its name.`,
    );
  }
}

/** Columns that are not read, and that may be an optional one under another name, or may divide the rows. */
export async function doubtUnreadColumns(grid: Grid, schema: Schema, format: TableFormat, warn: Warn): Promise<void> {
  const { layout, lines } = grid;
  const { header, spread } = layout;
  const at = (index: number): string => place(header.path, { line: header.line, column: columnAt(header, index) });
  await doubtUnheadedColumns(grid, warn);
  const absent = namesOf(schema).filter(
    (name) => !grid.columns.get(name)?.place && schema.optional?.includes(name) && !(name in (format.fill ?? {})),
  );
  const unread = layout.unread.filter((i) => !isRowNumbers(header.cells[i]!));
  const others = `The columns that are not read are ${listed(unread.map((i) => quoted(header.cells[i]!)))}.`;
  const guesses = new Map<string, number>();
  const free = (): number[] => unread.filter((i) => ![...guesses.values()].includes(i));
  for (const name of absent) {
    const index = likeliestFor(name, header.cells, free());
    if (index !== undefined) guesses.set(name, index);
  }

  const isSought = (name: string): boolean =>
    !guesses.has(name) &&
    (schema.key.includes(name) || (additiveOf(schema).includes(name) && lines.length <= MOST_ROWS_SEARCHED));
  const divides = (i: number): boolean =>
    schema.mayRepeat === true ? headerKey(header.cells[i]!) === "species" : isDivision(header.cells[i]!);
  const searched = free().filter(
    (i) => divides(i) || (!isRemark(header.cells[i]!) && (absent.some(isSought) || spread !== undefined)),
  );
  const contents = await contentsOf(grid, searched);
  const left = (): Contents[] => contents.filter(({ index }) => free().includes(index));
  const isGrouping = ({ filled, values }: Contents): boolean =>
    values.size > 1 && values.size <= filled / 2 && filled >= 0.8 * lines.length;
  const fits = (cell: Cell<unknown>, { values }: Contents): boolean =>
    values.size > 0 && [...values].every((text) => cell.safeParse(text).success);
  for (const name of absent.filter(isSought)) {
    const likely = left().find((column) =>
      schema.key.includes(name)
        ? isGrouping(column) && !divides(column.index)
        : fits(schema.columns[name]!, column) && !divides(column.index),
    );
    if (likely) guesses.set(name, likely.index);
  }

  for (const [name, index] of guesses) {
    const [effect, otherwise] = schema.key.includes(name)
      ? [`There is no column ${quoted(name)}, so all the rows are taken as one ${name}.`, "NAME"]
      : [`There is no column ${quoted(name)}.`, ""];
    warn(
      `${at(index)} is not read.${didYouMean(name)} If so, rename it, or set ${mapping(name, header.cells[index]!)}; if not, set ${filling(name, otherwise)}. ${effect}${unread.length > 1 ? ` ${others}` : ""}`,
    );
  }
  for (const column of left()) {
    const name = header.cells[column.index]!;
    if (divides(column.index) && column.values.size > 1) {
      const remedies = [
        ...absent.filter((it) => schema.key.includes(it)).map((it) => `To keep them apart, set ${mapping(it, name)}.`),
        ...(additiveOf(schema).length > 0 ? [`To add them up, set ${summing(name)}.`] : []),
        "To leave some out, use the setting skip (--skip).",
      ];
      warn(`${at(column.index)} is not read, so rows that differ in it are taken together. ${remedies.join(" ")}`);
    } else if (spread && !isTotal(name) && /\d/.test(name) && !timeIn(name) && column.filled > 0) {
      warn(`${at(column.index)} is not read, since its header is not a ${spread.names}. If it is one, correct it.`);
    }
  }
}
