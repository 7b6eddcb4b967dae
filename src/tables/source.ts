// What a text file and a workbook have in common: rows of cells, from a header on.

/** Only a workbook has numbers that are not text. */
export type RawCell = string | number;

export interface Source {
  /** For messages. A workbook's includes the sheet. */
  path: string;
  /** Absent for a workbook. */
  delimiter?: string;
  /** Visits the header and then each row. */
  read(visit: (cells: RawCell[], line: number) => void): Promise<void>;
}

/** Titles and notes may stand above the header, within this many lines. */
export const LAST_HEADER_LINE = 100;

/** Without the spaces and invisible marks around it. */
export function tidy(cell: RawCell): string {
  const text = String(cell);
  return (/[^ -~]/.test(text) ? text.replace(/[\u00ad\u200b\u200e\u200f\u2060]/g, "").normalize("NFC") : text).trim();
}

/** A code, whatever its case and spacing. */
export function codeKey(cell: RawCell): string {
  return tidy(cell).normalize("NFKC").toLowerCase().replace(/\s+/g, " ");
}

/** A header, whatever its case, spacing and quoting. R writes a space as a point. */
export function headerKey(cell: RawCell): string {
  return codeKey(cell).replace(/[\s._"-]+/g, "");
}

/** The first of the candidates that names most of the wanted headers or, if none names any, the first of the widest. */
export function likeliestHeader<T extends { cells: readonly RawCell[] }>(
  candidates: readonly T[],
  wanted: readonly string[],
): T & { matches: number } {
  const keys = wanted.map(headerKey);
  const scored = candidates.map((candidate) => {
    const found = new Set(candidate.cells.map(headerKey));
    found.delete("");
    return { ...candidate, matches: keys.filter((key) => found.has(key)).length, width: found.size };
  });
  return scored.reduce((best, next) =>
    next.matches > best.matches || (best.matches === 0 && next.width > best.width) ? next : best,
  );
}
