// Capture histories kept as a table, in any file that a table may be in.
import { isMissing } from "../cells.ts";
import { Collector } from "../collector.ts";
import type { TableFile } from "../decode.ts";
import { mapping, setting, type TableFormat } from "../format.ts";
import { columnAt, findSkips, type Header } from "../header.ts";
import { openTable } from "../open.ts";
import { listed, listLines, Problems, place, quoted, TableError, type Warn } from "../problems.ts";
import { type RawCell, type Source, tidy } from "../source.ts";
import { isRowNumbers } from "../wide.ts";
import { frequenciesOf, type Sheet } from "./frequencies.ts";
import { HISTORY_COLUMNS, historyColumns, historySearch, looksLikeHistory, type Occasion } from "./header.ts";
import { timesOf } from "./occasions.ts";
import { checkDots, commonest, type Histories, isHistory, merged, refuseLiveDead, type Written } from "./records.ts";

export type HistoryFormat = Pick<TableFormat, "columns" | "skip" | "sheet" | "headerLine"> & {
  /** The histories are live encounters, even if they look like live/dead pairs. */
  liveOnly?: boolean;
  /** The times between occasions are given, and need not be told from the headers. */
  intervals?: number[];
};

/** A spreadsheet, and R, keep this many digits of a number. */
const MOST_DIGITS = 15;

export async function readHistoryTable(file: TableFile, format: HistoryFormat, warn: Warn): Promise<Histories> {
  const unknown = Object.keys(format.columns ?? {}).find((name) => !HISTORY_COLUMNS.includes(name));
  if (unknown) {
    const message = `The setting columns names ${quoted(unknown)}, which a table of histories does not have. Its columns are: ${HISTORY_COLUMNS.join(", ")}.`;
    throw new TableError(file.path, [{ message }]);
  }
  const source = await openTable(file, historySearch(format), format, warn);
  const { path } = source;
  const problems = new Problems();
  const sheet = await sheetOf(source, format, problems, warn);
  const { header, lines } = sheet;
  if (lines.length === 0) {
    problems.throwAny(path);
    throw new TableError(path, [{ line: header.line, message: "There are no histories. Add them under this header." }]);
  }
  const columns = chooseOccasions(sheet, format, warn);
  const isWhole = columns.length === 1;
  const times = isWhole ? undefined : timesOf(columns, header, format, warn);
  const histories = times ? joined(sheet, times.indices) : wholeHistories(sheet, columns[0]!.index, problems, warn);
  doubtRowsAbove(source, format, warn);

  const used = columns.map(({ index }) => index);
  const animals = frequenciesOf(sheet, { histories, used, format }, problems, warn);
  const occasions = commonest(histories.map((history) => history?.length ?? 0));
  const column = columnAt(header, used[0]!);
  const counted = new Set(animals.flatMap(({ row, count }) => (count === 0 ? [] : row)));
  const records = histories
    .flatMap((history, row): Written[] =>
      history === undefined || !counted.has(row) ? [] : [{ line: lines[row]!, column, history }],
    )
    .filter((record) => isHistory(record, occasions, problems));
  checkDots(records, isWhole ? "a dot" : "a missing value", problems);
  problems.throwAny(path);
  if (!format.liveOnly && !times?.years) refuseLiveDead(path, records);

  const groups = new Map<string, { history: string; count: number }[]>();
  for (const { row, group, count } of animals) {
    if (!groups.has(group)) groups.set(group, []);
    groups.get(group)!.push({ history: histories[row]!, count });
  }
  const origin = header.cells.indexOf("origin");
  return {
    occasions,
    years: times?.years,
    intervals: times?.intervals,
    groups: [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([name, own]) => ({ name, histories: merged(own) })),
    comments: origin < 0 ? [] : [...new Set(sheet.cells(origin))].map((it) => `Origin: ${it}`),
  };
}

/** The setting skip takes these names for columns that have no header, as R's row names have none. */
const nameOf = (index: number): string => `column${index + 1}`;

async function sheetOf(source: Source, format: HistoryFormat, problems: Problems, warn: Warn): Promise<Sheet> {
  const start = (header: Header): Collector => {
    const candidates = [...historyColumns(header.cells, format).values()].flat().map(({ index }) => index);
    if (candidates.length === 0 && looksLikeHistory(header.cells)) {
      const message =
        'This looks like a history, but no header names its columns. Head a column of whole histories "ch", or each column of 0 and 1 with its year; and head any frequencies "freq".';
      throw new TableError(source.path, [{ line: header.line, message }]);
    }
    if (candidates.length === 0) {
      const message = `There are no histories. Give them in a column "ch", or in a column of 0 and 1 for each year; or map one of ${listed(header.cells.map(quoted))}, as in ${mapping("ch", "HEADER")}.`;
      throw new TableError(source.path, [{ line: header.line, message }]);
    }
    const found = new Map([...header.cells.keys()].map((index) => [nameOf(index), index]));
    const skips = findSkips(header, found, undefined, format, problems);
    const layout = { header, found, skips, unread: [], leastCells: Math.max(...candidates) + 1 };
    const labels = [...found].filter(([, index]) => index <= candidates[0]!).map(([name]) => name);
    return new Collector(layout, { labels, keepsBlanks: true }, problems);
  };
  let collector: Collector | undefined;
  await source.read({
    row(cells, line) {
      if (collector) collector.add(cells, line);
      else collector = start({ path: source.path, line, cells: cells.map(tidy) });
    },
    refuse: (problem) => problems.add(problem),
  });
  collector ??= start({ path: source.path, line: 1, cells: [] });
  collector.warnings(undefined).warnOfEach(source.path, warn);
  const columns = collector.columns();
  return {
    header: collector.layout.header,
    lines: collector.lines.values(),
    cells(index) {
      const { distinct, cells } = columns.get(nameOf(index))!;
      const tidied = distinct.map((cell) => (typeof cell === "number" ? cell : tidy(cell)));
      return Array.from(cells, (position) => tidied[position]!);
    },
  };
}

/** A dot for a missing value, and the cell itself if it is no mark of an encounter. */
function digitOf(cell: RawCell): string {
  const text = String(cell);
  if (/^(1([.,]0*)?(e\+00)?|true|t|yes|y|x)$/i.test(text)) return "1";
  if (/^(0([.,]0*)?(e\+00)?|false|f|no|n|-)$/i.test(text)) return "0";
  return isMissing(text) ? "." : text.length === 1 ? text : "?";
}

/** Of several series of columns, such as y2016 and mass2016, the one that holds noughts and ones. */
function chooseOccasions(sheet: Sheet, format: HistoryFormat, warn: Warn): Occasion[] {
  const { header } = sheet;
  const families = [...historyColumns(header.cells, format)].sort(([, a], [, b]) => b.length - a.length);
  const binary = families.filter(([, family]) =>
    family.every(({ index }) => [...new Set(sheet.cells(index))].every((cell) => "01.".includes(digitOf(cell)))),
  );
  const [name, chosen] = binary[0] ?? families[0]!;
  if (binary.length > 1) {
    warn(
      `${header.path}: the columns ${name} are taken as the occasions, and ${listed(binary.slice(1).map(([it]) => it))} are not read. To choose, set ${mapping("ch", name)}.`,
    );
  }
  const all = families.flatMap(([, family]) => family.map(({ index }) => index));
  const [first, last] = [chosen[0]!.index, chosen.at(-1)!.index];
  for (const [index, cell] of chosen.length > 1 ? header.cells.entries() : []) {
    const isAmong = (index > first && index < last) || (index >= first - 1 && index <= last + 1 && /\d\d/.test(cell));
    if (!isAmong || all.includes(index) || isRowNumbers(cell)) continue;
    if (!sheet.cells(index).every((it) => "01.".includes(digitOf(it)))) continue;
    warn(
      `${place(header.path, { line: header.line, column: columnAt(header, index) })} is not read as an occasion. If it is one, name it like the others.`,
    );
  }
  return chosen;
}

function joined(sheet: Sheet, indices: readonly number[]): string[] {
  const columns = indices.map((index) => sheet.cells(index));
  // A sheet with ticks and no noughts leaves a cell blank where the animal was not seen.
  const blanksAreZero = !columns.some((cells) => [...new Set(cells)].some((cell) => digitOf(cell) === "0"));
  const digits = columns.map((cells) => {
    const known = new Map([...new Set(cells)].map((cell) => [cell, digitOf(cell)]));
    return cells.map((cell) => known.get(cell)!);
  });
  return Array.from(sheet.lines, (_, row) => {
    const history = digits.map((column) => column[row]).join("");
    return blanksAreZero ? history.replaceAll(".", "0") : history;
  });
}

/** Undefined for one that a spreadsheet has rounded. Leading zeros that one has dropped are put back. */
function wholeHistories(sheet: Sheet, index: number, problems: Problems, warn: Warn): (string | undefined)[] {
  const { header, lines } = sheet;
  const column = columnAt(header, index);
  const histories = sheet.cells(index).map((cell, row) => {
    const text = String(cell);
    // R writes 100000 as 1e+05 and loses nothing. A spreadsheet writes 1.01E+11, and loses the rest.
    const isNumber = typeof cell === "number" || /^\d([.,]\d+)?e\+\d+$/i.test(text);
    if (!isNumber) return text.replace(/^'|^="?|"$/g, "").replace(/(?<=^|[ ,])(\w)[ ,]+(?=\w\b)/g, "$1");
    const whole = Number(text.replace(",", "."));
    if (!text.includes("E") && whole < 10 ** MOST_DIGITS) return String(whole);
    const fault = "is a history that was turned into a number, and has lost digits. Save the column again as text.";
    problems.addAlike({ line: lines[row], column, message: `${quoted(text)} ${fault}` }, fault);
    return undefined;
  });
  const longest = histories.reduce((most, history) => Math.max(most, history?.length ?? 0), 0);
  const short = [...lines].filter((_, row) => (histories[row]?.length ?? longest) < longest);
  if (short.length === 0 || !histories.every((history) => /^(1[01]*|0)$/.test(history ?? "1"))) return histories;
  warn(
    `${header.path}, ${listLines(short)}: These histories are shorter than the longest, and none starts with 0, as when a column is saved as numbers. Zeros are put in front, to make ${longest} occasions. To be sure, save the column as text.`,
  );
  return histories.map((history) => history?.padStart(longest, "0"));
}

function doubtRowsAbove({ path, above }: Source, format: HistoryFormat, warn: Warn): void {
  const isData = (cells: readonly RawCell[]): boolean =>
    cells.some((cell) => /^[01]{3,}$/.test(tidy(cell))) || cells.filter((cell) => /^[01]$/.test(tidy(cell))).length > 2;
  const lines = above.filter(({ cells }) => isData(cells)).map(({ line }) => line);
  if (lines.length === 0 || format.headerLine) return;
  warn(
    `${path}, ${listLines(lines)}: What looks like histories stands above the header, and is not read. Put all the rows under one header; or, to leave out what stands above it, set ${setting("headerLine", above.at(-1)!.line + 1)}.`,
  );
}
