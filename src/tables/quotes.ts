// Quotation marks that no CSV writer put there: inches, ditto marks and quoted words in notes that were never escaped.

export interface Mended {
  /** Well-formed, with as many lines as before. */
  text: string;
  /** For each mended line, counted from 0, the cells that had a stray mark. */
  strays: Map<number, number[]>;
  /** Lines that are well-formed as part of one quoted cell, and yet look like rows. */
  doubtful: { from: number; to: number; takenAsRows: boolean }[];
}

const QUOTED = '"[^"]*(?:""[^"]*)*"';

class Grammar {
  readonly #record: RegExp;
  readonly #quotedCell: RegExp;
  readonly #looselyQuotedCell: RegExp;

  constructor(readonly delimiter: string) {
    const mark = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
    const space = `[^\\S\\n${mark}]*`;
    const cell = `(?:${space}${QUOTED}${space}|[^"\\n${mark}]*)`;
    this.#record = new RegExp(`${cell}(?:${mark}${cell})*(?=\\n|$)`, "y");
    this.#quotedCell = new RegExp(`${space}(${QUOTED})${space}(?=${mark}|$)`, "y");
    // R's write.table puts a backslash before a mark that is inside a cell.
    this.#looselyQuotedCell = new RegExp(`".*?(?<!\\\\)"(?=${mark}|$)`, "y");
  }

  /** Where the well-formed record that starts here ends, if there is one. */
  endOfRecord(text: string, start: number): number | undefined {
    this.#record.lastIndex = start;
    return this.#record.test(text) ? this.#record.lastIndex : undefined;
  }

  /** The cells of one line. With `loosely`, a cell in quotes may have unescaped marks inside it. */
  split(line: string, loosely: boolean): { cells: string[]; strays: number[] } {
    const cells: string[] = [];
    const strays: number[] = [];
    for (let from = 0; from <= line.length; ) {
      this.#quotedCell.lastIndex = this.#looselyQuotedCell.lastIndex = from;
      const proper = this.#quotedCell.exec(line);
      const plain = (): string => line.slice(from, (line.indexOf(this.delimiter, from) + 1 || line.length + 1) - 1);
      const written = proper?.[0] ?? (loosely ? this.#looselyQuotedCell.exec(line)?.[0] : undefined) ?? plain();
      if (!proper && written.includes('"')) strays.push(cells.length);
      cells.push(proper ? proper[1]!.slice(1, -1).replaceAll('""', '"') : written);
      from += written.length + 1;
    }
    return { cells, strays };
  }
}

const isFigure = (cell: string): boolean => /^\s*[-+]?\d[\d\s.,:/-]*$/.test(cell);

/** Whether a line has figures where a known row has them. */
function resembles(row: readonly string[], cells: readonly string[]): boolean {
  const figures = [...row.keys()].filter((i) => isFigure(row[i]!));
  return (
    cells.length >= row.length - 1 &&
    figures.some((i) => isFigure(cells[i] ?? "")) &&
    figures.every((i) => /\d|^\s*(NA)?\s*$/.test(cells[i] ?? ""))
  );
}

/** A line that is not well-formed is taken as one row, with its stray marks as text. The first line is the header. */
export function mendQuotes(text: string, delimiter: string): Mended {
  const grammar = new Grammar(delimiter);
  const mended: Mended = { text, strays: new Map(), doubtful: [] };
  const endOfLine = (from: number): number => (text.indexOf("\n", from) + 1 || text.length + 1) - 1;
  const header = text.slice(0, grammar.endOfRecord(text, 0) ?? endOfLine(0));
  const width = grammar.split(header.replaceAll("\n", " "), false).cells.length;
  const pieces: string[] = [];
  let copied = 0;
  let quote = -1;
  for (let from = 0, line = 0; from < text.length; line++) {
    const end = endOfLine(from);
    if (quote < from) quote = text.indexOf('"', from);
    if (quote < 0) break;
    const recordEnd = quote > end ? end : grammar.endOfRecord(text, from);
    if (recordEnd === end) {
      from = end + 1;
      continue;
    }
    const strict = grammar.split(text.slice(from, end), false);
    if (recordEnd !== undefined) {
      // Two stray marks, on different lines, would pass as one quoted cell and swallow the rows between them.
      const later = text.slice(end + 1, recordEnd).split("\n");
      const alike = later.filter((it) => line > 0 && resembles(strict.cells, grammar.split(it, false).cells)).length;
      const takenAsRows = alike === later.length && strict.cells.length === width;
      const isDitto = strict.strays.every((i) => strict.cells[i]!.trim() === '"');
      if (alike > 0 && !(takenAsRows && isDitto))
        mended.doubtful.push({ from: line, to: line + later.length, takenAsRows });
      if (!takenAsRows) {
        from = recordEnd + 1;
        line += later.length;
        continue;
      }
    }
    const { cells, strays } = strict.cells.length > width ? grammar.split(text.slice(from, end), true) : strict;
    mended.strays.set(line, strays);
    pieces.push(text.slice(copied, from), cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(delimiter));
    copied = end;
    from = end + 1;
  }
  return { ...mended, text: pieces.length > 0 ? pieces.join("") + text.slice(copied) : text };
}
