// How many animals each row of a table of histories stands for, and in which group.
import { isMissing } from "../cells.ts";
import { mapping, type TableFormat } from "../format.ts";
import { columnAt, type Header } from "../header.ts";
import { numberReadings } from "../numbers.ts";
import { listed, type Problems, place, quoted, TableError, type Warn } from "../problems.ts";
import { codeKey, headerKey, type RawCell } from "../source.ts";
import { isRemark } from "../usual-names.ts";
import { isRowNumbers, isTotal } from "../wide.ts";
import { HEADED, indicesOf } from "./header.ts";

export interface Sheet {
  header: Header;
  lines: Int32Array;
  /** One column's cells, trimmed. */
  cells(index: number): RawCell[];
}

export interface Animals {
  row: number;
  group: string;
  /** Negative for those that were not released after their last capture. */
  count: number;
}

const MOST_GROUPS = 12;

/** NaN unless the cell is the same whole number with either decimal mark. 1,000 may be one or a thousand. */
function wholeOf(cell: RawCell): number {
  const text = String(cell);
  if (/^-?\d{1,9}$/.test(text)) return Number(text);
  const readings = [...new Set(Object.values(numberReadings(text)).map(Number))];
  const isWhole = readings.length === 1 && Number.isInteger(readings[0]) && Math.abs(readings[0]!) < 1e9;
  return isWhole ? readings[0]! : Number.NaN;
}
const isWhole = (cell: RawCell): boolean => !Number.isNaN(wholeOf(cell));

/** `used` are the columns of the histories themselves. */
export function frequenciesOf(
  sheet: Sheet,
  {
    histories,
    used,
    format,
  }: { histories: readonly (string | undefined)[]; used: readonly number[]; format: TableFormat },
  problems: Problems,
  warn: Warn,
): Animals[] {
  const { header, lines } = sheet;
  const others = [...header.cells.keys()].filter((i) => !used.includes(i) && !isRowNumbers(header.cells[i]!));
  const frequencies = frequencyColumns(sheet, histories, others, format, warn);
  const censored = indicesOf(header.cells, HEADED.censored).flatMap((index) => sheet.cells(index));
  const rest = others.filter((i) => !frequencies.includes(i) && !HEADED.censored.test(header.cells[i]!));
  const labels = groupColumns(sheet, rest, format, frequencies.length > 1).map((index) =>
    spelledAlike(sheet.cells(index)),
  );
  const groupOf = (row: number, own: string[]): string => [...own, ...labels.map((it) => it[row])].join(", ") || "1";
  if (frequencies.length === 0) return Array.from(lines, (_, row) => ({ row, group: groupOf(row, []), count: 1 }));

  return frequencies.flatMap((index, g) => {
    const name = header.cells[index]!.replace(/^(S[:.]+|freq(uency)?[ ._]*)/i, "");
    return sheet.cells(index).map((cell, row) => {
      if (!isWhole(cell)) {
        const fault = "is not a frequency. Write a whole number of animals, with no mark between thousands.";
        const message = `${cell === "" ? "A blank" : quoted(String(cell))} ${fault}`;
        problems.addAlike({ line: lines[row], column: columnAt(header, index), message }, fault);
      }
      const isLost = Math.abs(Number(censored[row])) === 1;
      const own = frequencies.length > 1 ? [/\D/.test(name) ? name : String(g + 1)] : [];
      return { row, group: groupOf(row, own), count: isLost ? -Math.abs(wholeOf(cell)) : wholeOf(cell) };
    });
  });
}

function mapped({ header }: Sheet, name: string, { columns = {} }: TableFormat): number[] | undefined {
  if (columns[name] === undefined) return undefined;
  const keys = header.cells.map(headerKey);
  const whole = keys.indexOf(headerKey(columns[name]));
  return (whole < 0 ? columns[name].split("+") : [columns[name]]).map((theirs) => {
    if (keys.includes(headerKey(theirs))) return keys.indexOf(headerKey(theirs));
    const message = `There is no column ${quoted(theirs)}. The file has ${listed(header.cells.map(quoted))}.`;
    throw new TableError(header.path, [{ line: header.line, message }]);
  });
}

function frequencyColumns(
  sheet: Sheet,
  histories: readonly (string | undefined)[],
  among: readonly number[],
  format: TableFormat,
  warn: Warn,
): number[] {
  const { header } = sheet;
  const named = (pattern: RegExp): number[] => among.filter((i) => pattern.test(header.cells[i]!));
  const certain = mapped(sheet, "freq", format) ?? [...named(HEADED.frequency), ...named(/^freq/i)];
  if (certain.length > 0) return certain;

  // A column of whole numbers may as well number the birds, or count the times that each was seen.
  const timesSeen = histories.map((history) => history?.replace(/[^1]/g, "").length);
  const possible = among.filter((index) => {
    const cells = sheet.cells(index);
    const counts = cells.map(wholeOf);
    const isSerial = counts.length > 2 && counts.every((count, row) => count === counts[0]! + row);
    const isRowSum = [0, 1].some((less) => counts.every((count, row) => count + less === timesSeen[row]));
    return cells.every(isWhole) && !isSerial && !isRowSum;
  });
  const isUsual = (index: number): boolean => /^(counts?|n|animals|individuals)$/i.test(header.cells[index]!);
  const usual = among.find(
    (index) => isUsual(index) && (possible.includes(index) || !sheet.cells(index).every(isWhole)),
  );
  if (usual !== undefined) return [usual];
  // Rows of single animals repeat the common histories; rows with frequencies do so only from group to group.
  const isTallied = new Set(histories).size > histories.length / 3;
  const likely = possible.filter((index) => {
    const name = header.cells[index]!;
    if (isTotal(name) || /^(num|no\b|n[ ._]|birds|count)/i.test(name)) return true;
    return isTallied && !/id|ring|band|tag|year|age|sex|group|mass|weight|COV|length|wing/i.test(name);
  });
  if (likely.length > 0) {
    const names = likely.map((index) => header.cells[index]!);
    const byGroup =
      likely.length > 1 ? ` For the numbers of several groups, set ${mapping("freq", names.join("+"))}.` : "";
    warn(
      `${place(header.path, { line: header.line, column: columnAt(header, likely[0]!) })} is not read, and each row is taken as one animal. If it is their number, set ${mapping("freq", names[0]!)}.${byGroup}`,
    );
  }
  return [];
}

/** With no setting, groups are those of every column that names a few classes, such as sex and colony. */
function groupColumns(sheet: Sheet, among: readonly number[], format: TableFormat, hasGroups: boolean): number[] {
  const { cells: headers } = sheet.header;
  const named = among.filter((i) => HEADED.group.test(headers[i]!) || headerKey(headers[i]!) === "group");
  const isClasses = (index: number): boolean => {
    const cells = sheet.cells(index).map(codeKey);
    const classes = new Set(cells).size;
    if (/^sex$/i.test(headers[index]!)) return classes > 1 && classes <= MOST_GROUPS;
    const isText = cells.some((cell) => !isMissing(cell) && !/^[-\d.,]+$/.test(cell));
    return isText && classes > 1 && classes <= Math.min(MOST_GROUPS, 0.7 * cells.length) && !isRemark(headers[index]!);
  };
  return mapped(sheet, "group", format) ?? (named.length > 0 || hasGroups ? named : among.filter(isClasses));
}

/** "M" and "m" are one group, under the spelling that sorts first. */
function spelledAlike(cells: readonly RawCell[]): string[] {
  const spellings = [...new Set(cells.map(String))].sort().reverse();
  const chosen = new Map(spellings.map((text) => [codeKey(text), isMissing(text) ? "unknown" : text]));
  const names = new Map(spellings.map((text) => [text, chosen.get(codeKey(text))!]));
  return cells.map((cell) => names.get(String(cell))!);
}
