import { type CsvError, parse } from "csv-parse";
import { limits } from "./limits.ts";
import { TableError } from "./problems.ts";
import { LAST_HEADER_LINE, likeliestHeader, type Source } from "./source.ts";

const DELIMITERS = [",", ";", "\t", "|"];
const CHUNK = 1 << 16;

const STRAY_QUOTE =
  'A quotation mark is out of place. Put the whole cell in quotes, and write any mark inside it as "".';

/** The header is the line, split by the delimiter, that names most of the wanted columns. */
export function delimitedSource(path: string, text: string, wanted: readonly string[]): Source {
  const top = text.split("\n", LAST_HEADER_LINE);
  const declared = /^"?sep=(.)/i.exec(top[0]!)?.[1];
  const opensQuote = (content: string): boolean => content.split('"').length % 2 === 0;
  const { delimiter, index } = likeliestHeader(
    top.flatMap((content, index) => {
      // A header's cell may be wrapped over several lines.
      const wrapped = opensQuote(content) && /(^|[,;\t|])"[^"]*$/.test(content);
      const end = wrapped ? top.findIndex((other, i) => i > index && opensQuote(other)) : index;
      const whole = top.slice(index, end + 1).join(" ");
      return (declared ? [declared] : DELIMITERS).map((it) => ({ delimiter: it, index, cells: whole.split(it) }));
    }),
    wanted,
  );
  const start = top.slice(0, index).reduce((offset, content) => offset + content.length + 1, 0);
  const body = { path, text, start, firstLine: index + 1, delimiter };
  return { path, delimiter, read: async (visit) => (text.includes('"', start) ? parseRows : splitRows)(body, visit) };
}

interface Body {
  path: string;
  text: string;
  /** Where the header starts: in the text, and as a line. */
  start: number;
  firstLine: number;
  delimiter: string;
}

type Visit = (cells: string[], line: number) => void;

/** Without quotation marks there is nothing to parse, and cutting the text is several times quicker. */
function splitRows({ text, start, firstLine, delimiter }: Body, visit: Visit): void {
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
    visit(cells, line);
  }
}

/** Streams the rows, so that only what `visit` keeps of them stays in memory. */
async function parseRows({ path, text, start, firstLine, delimiter }: Body, visit: Visit): Promise<void> {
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
    width ??= cells.length;
    let lines = 1;
    for (let i = 0; i < cells.length; i++) {
      if (!cells[i]!.includes("\n")) continue;
      lines += cells[i]!.split("\n").length - 1;
      // Two ditto marks would otherwise pass as one quoted cell, and swallow the row between them.
      const rowLike = cells[i]!.split(delimiter).length >= width && /\d/.test(cells[i]!);
      if (rowLike && /(^|[,;\t|])$/.test(cells[i]!)) throw strayQuote(i);
    }
    visit(cells, line);
    line += lines;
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
  for (let from = start; from < text.length && !failure; ) {
    const to = text.indexOf("\n", from + CHUNK) + 1 || text.length;
    note(await new Promise((done) => parser.write(text.slice(from, to), done)));
    from = to;
  }
  if (!failure) note(await new Promise((done) => parser.end(done)));
  if (failure) throw failure;
}
