// What a text file, a workbook and an R file have in common: rows of cells, from a header on.
import type { Problem } from "./problems.ts";

/** Only workbooks and R files have numbers that are not text. */
export type RawCell = string | number;

export interface Row {
  cells: readonly RawCell[];
  line: number;
}

export interface Visitor {
  /** Gets the header and then each row. */
  row(cells: RawCell[], line: number): void;
  /** The positions of the columns that will be used, once the header is known. Others may then be left blank. */
  needed?(): readonly number[];
  /** Gets a row that cannot be given, in place of `row`. */
  refuse?(problem: Problem): void;
}

export interface Source {
  /** For messages. A workbook's includes the sheet. */
  path: string;
  /** Only a text file has one. */
  delimiter?: string;
  /** What stands above the header. */
  above: Row[];
  /** Where the header was found, and how many of the wanted columns it names. An R file's needs no search. */
  header?: { line: number; matches: number };
  /** It may be called again. */
  read(visitor: Visitor): Promise<void>;
}

/** How a table's header is told from the titles and notes above it. */
export interface HeaderSearch {
  /** How many of the wanted columns these cells name. */
  matches(cells: readonly RawCell[]): number;
  /** With fewer matches than this, the table cannot be read. */
  enough: number;
  /** The header's line, if the user has given it. */
  line?: number;
  /** The last line on which it is looked for, in place of `LAST_HEADER_LINE`. */
  reach?: number;
}

/** Titles and notes may stand above the header, within this many lines. */
export const LAST_HEADER_LINE = 100;
/** The setting headerLine may name a line as far down as this. */
export const LAST_SET_LINE = 10_000;

export const linesSearched = ({ line = 0, reach = LAST_HEADER_LINE }: HeaderSearch): number => reach + line;

/** Follows a time in UTC whose owner saw it in a zone that the file does not name. */
export const ZONE_UNKNOWN = " (UTC)";

/** From days since 1970. */
export const isoDay = (days: number): string => {
  const day = new Date(Math.floor(days) * 86_400_000).toJSON();
  return day?.slice(0, day.indexOf("T")) ?? "#DATE!";
};

/** Without the spaces and invisible marks around it. */
export function tidy(cell: RawCell): string {
  const text = String(cell);
  return (/[^ -~]/.test(text) ? text.replace(/[\u00ad\u200b\u200e\u200f\u2060]/g, "").normalize("NFC") : text).trim();
}

export const isBlank = (cell: RawCell): boolean => cell === "" || tidy(cell) === "";

/** A code, whatever its case and spacing. */
export function codeKey(cell: RawCell): string {
  return tidy(cell).normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
}

/** A header, whatever its case, spacing and quoting. R writes a space as a point. */
export function headerKey(cell: RawCell): string {
  return codeKey(cell).replace(/[\s._"-]+/g, "");
}

/** The first of the candidates that names most of the wanted headers or, if none names any, the first of the widest. */
export function likeliestHeader<T extends Row>(
  candidates: readonly T[],
  search: HeaderSearch,
): (T & { matches: number }) | undefined {
  const scored = candidates
    .filter(({ line }) => line === (search.line ?? line))
    .map((candidate) => ({
      ...candidate,
      matches: search.matches(candidate.cells),
      width: candidate.cells.filter((cell) => !isBlank(cell)).length,
    }));
  let best = scored[0];
  for (const next of scored) {
    // A note such as "Year, 2020" names one column too.
    const isWeak = best!.matches === 0 || (best!.matches === 1 && best!.width <= 2);
    if (next.matches > best!.matches || (isWeak && next.matches === best!.matches && next.width > best!.width))
      best = next;
  }
  return best;
}
