import { type CsvError, parse } from "csv-parse";
import { limits } from "./limits.ts";
import { listLines, TableError, type Warn } from "./problems.ts";
import { type Mended, mendQuotes } from "./quotes.ts";
import { type HeaderSearch, likeliestHeader, linesSearched, type Row, type Source, type Visitor } from "./source.ts";
import { cellsIn, haveRowNames, spacesAsTabs } from "./spaced.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const CHUNK = 1 << 16;

const STRAY_QUOTE =
  'A quotation mark is out of place. Put the whole cell in quotes, and write any mark inside it as "".';

type Header = Row & { delimiter: string; matches: number };

/** The header is the line, split by the delimiter, that names most of the wanted columns. */
function findHeader(top: readonly string[], delimiters: readonly string[], search: HeaderSearch): Header | undefined {
  const opensQuote = (content: string): boolean => content.split('"').length % 2 === 0;
  return likeliestHeader(
    top.flatMap((content, index) => {
      // A header's cell may be wrapped over several lines.
      const wrapped = opensQuote(content) && /(^|[,;\t|])"[^"]*$/.test(content);
      const end = wrapped ? top.findIndex((other, i) => i > index && opensQuote(other)) : index;
      const whole = top.slice(index, Math.max(index, end) + 1).join(" ");
      return delimiters.map((delimiter) => ({ delimiter, line: index + 1, cells: unquoted(whole.split(delimiter)) }));
    }),
    search,
  );
}

/** Any title has spaces, so they part cells only where nothing else does, and only if the next row agrees. */
function findSpacedHeader(top: readonly string[], search: HeaderSearch, toBeat: number): Header | undefined {
  const lines = spacesAsTabs(top.join("\n")).split("\n");
  const widths = lines.map((line) => (line ? cellsIn(line, "\t").length : 0));
  const agreed = lines.map((line, i) => {
    if (widths[i]! < 2) return "";
    let next = i + 1;
    while (widths[next] === 0) next++;
    return [0, 1].includes((widths[next] ?? 0) - widths[i]!) ? line : "";
  });
  const header = findHeader(agreed, ["\t"], search);
  return header && header.matches > toBeat && header.matches >= search.enough ? header : undefined;
}

export function delimitedSource(path: string, written: string, search: HeaderSearch, warn: Warn): Source {
  const topOf = (whole: string): string[] => whole.split("\n", linesSearched(search));
  const declared = /^"?sep=(.)/i.exec(written.slice(0, 10))?.[1];
  const delimiters = declared ? [declared] : DELIMITERS;
  const plain = findHeader(topOf(written), delimiters, search);
  const mayBeSpaced = plain && !declared && (plain.matches < search.enough || plain.cells.length === 1);
  const spaced = mayBeSpaced
    ? findSpacedHeader(topOf(written), search, plain.cells.length > 1 ? plain.matches : 0)
    : undefined;
  const header = spaced ?? plain;
  let text = spaced ? spacesAsTabs(written) : written;
  const top = topOf(text);
  if (!header) throw new TableError(path, [{ message: `There is no line ${search.line}. Correct headerLine.` }]);
  const { delimiter, line: firstLine } = header;
  const before = top.slice(0, firstLine - 1);
  const above = before.map((content, index) => {
    const own = content.includes(delimiter) ? delimiter : delimiters.find((it) => content.includes(it));
    return { line: index + 1, cells: unquoted(content.split(own ?? delimiter)) };
  });
  const start = before.reduce((offset, content) => offset + content.length + 1, 0);
  if (haveRowNames(top[firstLine - 1]!, top.slice(firstLine), delimiter))
    text = text.slice(0, start) + delimiter + text.slice(start);
  const body = { path, text, start, firstLine, delimiter };
  const found = { path, delimiter, above, header };
  if (!text.includes('"', start)) return { ...found, read: async (visitor) => splitRows(body, visitor) };

  const mended = mendQuotes(text.slice(start), delimiter);
  for (const { from, to, takenAsRows } of mended.doubtful.slice(0, 5)) {
    const lines = listLines(Array.from({ length: to - from + 1 }, (_, i) => firstLine + from + i));
    const reading = takenAsRows
      ? "Each is read as a row. If they are one cell, put its text on one line."
      : "They are read as one row. If they are several, remove the marks.";
    warn(`${path}, ${lines}: These lines lie between two quotation marks, and yet look like rows. ${reading}`);
  }
  return { ...found, read: (visitor) => parseRows(body, mended, visitor) };
}

const unquoted = (cells: readonly string[]): string[] => cells.map((cell) => cell.replaceAll('"', ""));

interface Body {
  path: string;
  text: string;
  /** Where the header starts: in the text, and as a line. */
  start: number;
  firstLine: number;
  delimiter: string;
}

/** Without quotation marks there is nothing to parse, and cutting the text is several times quicker. */
function splitRows({ text, start, firstLine, delimiter }: Body, visitor: Visitor): void {
  const next = (mark: string, from: number): number => (text.indexOf(mark, from) + 1 || text.length + 1) - 1;
  let cut = next(delimiter, start);
  for (let from = start, line = firstLine; from < text.length; line++) {
    const end = next("\n", from);
    const cells: string[] = [];
    for (; cut < end; cut = next(delimiter, from)) {
      cells.push(text.slice(from, cut));
      from = cut + 1;
    }
    cells.push(text.slice(from, end));
    from = end + 1;
    visitor.row(cells, line);
  }
}

/** Streams the rows, so that only what the visitor keeps of them stays in memory. */
async function parseRows(
  { path, firstLine, delimiter }: Body,
  { text, strays }: Mended,
  visitor: Visitor,
): Promise<void> {
  const parser = parse({
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    // Cells are trimmed later, once for each distinct value. Only spaces outside quotes need the parser's slower way.
    trim: delimiter !== "\t" && /"[^\S\n]|[^\S\n]"/.test(text),
    max_record_size: 4 * limits.lineLength,
  });
  let line = firstLine;
  let width: number | undefined;
  let failure: unknown;
  // The parser names the line where it gave up. The fault is on the line where that row began.
  const strayQuote = (index: number): TableError =>
    new TableError(path, [{ line, column: { number: index + 1 }, message: STRAY_QUOTE }]);
  const take = (cells: string[]): void => {
    const marked = strays.get(line - firstLine);
    // A stray mark is harmless in a column that is not read, so long as the row still has its cells in their places.
    const isInPlace = cells.length === width || (cells.length < width! && marked?.[0] === cells.length - 1);
    const harmful = width && marked?.find((i) => !isInPlace || visitor.needed?.().includes(i));
    if (width && harmful !== undefined) visitor.refuse?.(strayQuote(harmful).problems[0]!);
    else visitor.row(cells, line);
    width ??= cells.length;
    line++;
    for (const cell of cells) if (cell.includes("\n")) line += cell.split("\n").length - 1;
  };
  // Rows are taken as the parser makes them: a stream drops those that it has queued when it meets an error.
  parser.push = (cells: string[] | null): boolean => {
    try {
      if (cells && !failure) take(cells);
    } catch (error) {
      failure = error;
    }
    return true;
  };
  const note = (error?: unknown): void => {
    if (error) failure ??= strayQuote(Number((error as CsvError).index));
  };
  parser.on("error", note);
  for (let from = 0; from < text.length && !failure; ) {
    const to = text.indexOf("\n", from + CHUNK) + 1 || text.length;
    note(await new Promise((done) => parser.write(text.slice(from, to), done)));
    from = to;
  }
  if (!failure) note(await new Promise((done) => parser.end(done)));
  if (failure) throw failure;
}
