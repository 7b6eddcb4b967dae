// The header of a table of capture histories: a `ch` column, a column for each occasion, or the Headed format.
import type { TableFormat } from "../format.ts";
import { type HeaderSearch, headerKey, type RawCell, tidy } from "../source.ts";
import { isRowNumbers, timeIn } from "../wide.ts";

/** The columns that the setting columns may map. */
export const HISTORY_COLUMNS = ["ch", "freq", "group"];

const WHOLE_HISTORY = ["ch", "history", "capturehistory", "encounterhistory", "caphist", "eh", "histories"];

/** As E-SURGE writes its headers, or as R renames them: `H:` becomes `H.`, and `$COV:sex` becomes `X.COV.sex`. */
export const HEADED = {
  history: /^H[:.]/,
  frequency: /^S[:.]/,
  censored: /^RC[:.]/,
  group: /^(\$|X\.)COV[:.]/,
} as const;

export const indicesOf = (cells: readonly string[], pattern: RegExp): number[] =>
  [...cells.keys()].filter((i) => pattern.test(cells[i]!));

export interface Occasion {
  index: number;
  /** A year, a season or a date, if the header is one. */
  time?: string;
  number: number;
}

/** Columns whose headers differ only in a year or a number, as in y2016 or occ1. */
function familiesIn(cells: readonly string[]): Map<string, Occasion[]> {
  const families = new Map<string, Occasion[]>();
  for (const [index, cell] of cells.entries()) {
    const time = timeIn(cell);
    const [, stem, digits] = /^(\D*)(\d+)/.exec(cell) ?? [];
    if (stem === undefined || isRowNumbers(cell) || !(time || /^\D*\d{1,3}$/.test(cell))) continue;
    const name = `${stem}*`;
    if (!families.has(name)) families.set(name, []);
    families.get(name)!.push({ index, time, number: Number(digits) });
  }
  // Named occasions may be in any order: R sorts occ10 before occ2.
  const isSeries = (name: string, family: Occasion[]): boolean =>
    family.every(({ time }) => time) ||
    (name === "*"
      ? family.every(({ number }, i) => i === 0 || number > family[i - 1]!.number)
      : new Set(family.map(({ number }) => number)).size === family.length);
  return new Map([...families].filter(([name, family]) => family.length > 1 && isSeries(name, family)));
}

/** The ways in which these headers may hold histories, likeliest first. One occasion stands for a whole history. */
export function historyColumns(cells: readonly string[], { columns = {} }: TableFormat): Map<string, Occasion[]> {
  const keys = cells.map(headerKey);
  const families = familiesIn(cells);
  if (columns.ch?.endsWith("*")) return new Map([...families].filter(([name]) => name === columns.ch));
  const whole = (columns.ch ? [headerKey(columns.ch)] : WHOLE_HISTORY).find((key) => keys.includes(key));
  if (whole) return new Map([[whole, [{ index: keys.indexOf(whole), number: 1 }]]]);
  if (columns.ch) return new Map();
  const headed = indicesOf(cells, HEADED.history).map((index, i) => ({
    index,
    time: timeIn(cells[index]!.slice(2)),
    number: i + 1,
  }));
  return headed.length > 0 ? new Map([["H:", headed]]) : families;
}

/** Whether these cells are a history and not a header: digits in one cell or, with a frequency or not, in many. */
export function looksLikeHistory(cells: readonly RawCell[]): boolean {
  const words = cells
    .slice(0, 2000)
    .flatMap((cell) => tidy(cell).split(/\s+/))
    .filter(Boolean);
  const digits = words.filter((word) => /^[01]$/.test(word)).length;
  return words.slice(0, 2).some((word) => /^[01]{3,}$/.test(word)) || (digits > 2 && digits >= words.length - 2);
}

export function historySearch(format: TableFormat): HeaderSearch {
  const matches = (written: readonly RawCell[]): number => {
    const cells = written.slice(0, 2000).map(tidy);
    const [family] = [...historyColumns(cells, format).values()].sort((a, b) => b.length - a.length);
    if (!family) return 0;
    const isNamed = family.length === 1 || HEADED.history.test(cells[family[0]!.index]!);
    // A row of data such as "K1, 0, 1" has numbers that rise too.
    const isBare = !family[0]!.time && /^\d/.test(cells[family[0]!.index]!);
    if (isBare && (family.length < 3 || family.some(({ number }, i) => number !== i + 1))) return 0;
    return isNamed || family.length > 2 ? 2 : 1;
  };
  return { matches, enough: 1, line: format.headerLine };
}
