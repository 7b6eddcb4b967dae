// One worksheet's cells, as its owner sees them (ECMA-376, part 1, sections 18.3 and 18.18.11).
import { limits } from "../limits.ts";
import type { RawCell } from "../source.ts";
import type { Book } from "./book.ts";
import { cellOfNumber } from "./number-formats.ts";
import { Damaged, unescaped, walk } from "./xml.ts";

export class TooManyCells extends Error {}

/** Counted from 0, with holes where the sheet has nothing. */
export type Rows = RawCell[][];

/** Taken as a blank, a formula that was never calculated would pass for a missing value. */
const UNCALCULATED = "#UNCALCULATED!";
const LAST = { row: 1_048_576, column: 16_384 } as const;

interface Cell {
  type: string;
  style: number;
  /** Undefined if none is stored. */
  value: string | undefined;
  hasFormula: boolean;
}

function addressOf(reference: string): [row: number, column: number] {
  const [, letters, digits] = /^\$?([A-Z]{1,3})\$?(\d{1,7})$/.exec(reference.toUpperCase()) ?? [];
  if (!letters) throw new Damaged();
  let column = 0;
  for (let i = 0; i < letters.length; i++) column = 26 * column + letters.charCodeAt(i) - 64;
  return [Number(digits) - 1, column - 1];
}

function contentOf({ type, style, value, hasFormula }: Cell, book: Book): RawCell {
  if (type === "str" || type === "inlineStr")
    return value === undefined && hasFormula ? UNCALCULATED : unescaped(value ?? "");
  const stored = value?.trim();
  if (!stored) return hasFormula ? UNCALCULATED : "";
  if (type === "s") {
    const text = book.strings[Number(stored)];
    if (text === undefined) throw new Damaged();
    return text;
  }
  if (type === "b") return stored === "0" || stored === "false" ? "FALSE" : "TRUE";
  // The strict format writes a date out, and its day is the one that is written.
  if (type === "d") return /^\d{4}-\d\d-\d\d/.exec(stored)?.[0] ?? stored;
  if (style > 0 && book.hasLostStyles) throw new Damaged();
  const number = type === "e" ? Number.NaN : Number(stored);
  return Number.isFinite(number) ? cellOfNumber(number, book.styles[style] ?? "number", book.system) : stored;
}

/** With `most`, only so many rows from the top. */
export function rowsIn(xml: string, book: Book, most: number = LAST.row): Rows {
  const rows: Rows = [];
  const merges: string[] = [];
  const formulas: { zeros: [row: number, column: number][]; others: number } = { zeros: [], others: 0 };
  let [row, column, width] = [-1, -1, 1];
  let cell: Cell | undefined;
  let [isData, isText, isGuide] = [false, false, false];
  walk(xml, {
    // A row or a cell with no address follows the one before it.
    open(name, attribute) {
      isText = (name === "v" || name === "t") && !isGuide;
      if (cell) {
        if (isText) cell.value = name === "v" ? "" : (cell.value ?? "");
        if (name === "is") cell.value = "";
        if (name === "f") cell.hasFormula = true;
        if (name === "rPh") isGuide = true;
      } else if (name === "c" && isData) {
        const reference = attribute("r");
        if (reference) [row, column] = addressOf(reference);
        else column++;
        cell = { type: attribute("t") ?? "n", style: Number(attribute("s") ?? 0), value: undefined, hasFormula: false };
      } else if (name === "row" && isData) {
        row = Number(attribute("r") ?? row + 2) - 1;
        column = -1;
        return row >= most && most < LAST.row;
      } else if (name === "sheetData") isData = true;
      else if (name === "mergeCell") merges.push(attribute("ref") ?? "");
      return false;
    },
    text(text) {
      if (cell && isText) cell.value += text;
    },
    close(name) {
      isText = false;
      if (name === "rPh") isGuide = false;
      if (name === "sheetData") isData = false;
      if (name !== "c" || !cell) return;
      const content = contentOf(cell, book);
      if (cell.hasFormula && cell.value === "0") formulas.zeros.push([row, column]);
      else if (cell.hasFormula) formulas.others++;
      cell = undefined;
      if (content === "") return;
      if (!(Number.isInteger(row) && row >= 0 && row < LAST.row && column < LAST.column)) throw new Damaged();
      width = Math.max(width, column + 1);
      if (Math.max(rows.length, row + 1) * width > limits.workbookCells) throw new TooManyCells();
      rows[row] ??= [];
      rows[row]![column] = content;
    },
  });
  if (book.awaitsCalculation && formulas.others === 0)
    for (const [r, c] of formulas.zeros) if (rows[r]) rows[r][c] = UNCALCULATED;
  fillMerged(rows, merges);
  return rows;
}

/** A name or a date that is merged down over several rows is that of each. A number is not: it would count twice. */
function fillMerged(rows: Rows, merges: readonly string[]): void {
  let room = limits.workbookCells;
  for (const [from, to] of merges.map((range) => range.split(":"))) {
    if (!from || !to) continue;
    const [[first, column], [last]] = [addressOf(from), addressOf(to)];
    const content = rows[first]?.[column];
    if (typeof content !== "string") continue;
    for (let row = first + 1; row <= last && row < rows.length; row++) {
      // Ranges may not overlap, so together they are no larger than the sheet.
      if (--room < 0) throw new Damaged();
      if (rows[row]) rows[row]![column] ??= content;
    }
  }
}
