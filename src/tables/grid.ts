// From text to rows of cells under a header.
import { CsvError, parse } from "csv-parse/sync";
import { closest, distance } from "fastest-levenshtein";
import { quoted, TableError } from "./problems.ts";

export interface GridRow {
  line: number;
  cells: string[];
}

export interface Grid {
  delimiter: string;
  /** Its cells are in the form of `headerKey`. */
  header: GridRow;
  /** Without blank rows. */
  rows: GridRow[];
}

const DELIMITERS = [",", ";", "\t", "|"];
/** Titles and notes may stand above the header, within this many lines. */
const LAST_HEADER_LINE = 30;

function headerKey(cell: string): string {
  return cell
    .replaceAll('"', "")
    .trim()
    .toLowerCase()
    .replace(/[\s.-]+/g, "_");
}

/** A header that looks like a slip for this column. */
export function nearMiss(column: string, unused: readonly string[]): string | undefined {
  const nearest = unused.length > 0 ? closest(column, unused) : undefined;
  return nearest && distance(column, nearest) <= Math.min(2, column.length / 3) ? nearest : undefined;
}

/** The header is the line, split by the delimiter, that names most of the required columns. */
export function readGrid(
  path: string,
  text: string,
  required: readonly string[],
  renamed: Record<string, string> = {},
): Grid {
  const ours = new Map(Object.entries(renamed).map(([name, theirs]) => [headerKey(theirs), name]));
  const nameOf = (cell: string): string => ours.get(headerKey(cell)) ?? headerKey(cell);
  const top = text.split("\n", LAST_HEADER_LINE);
  const { delimiter, line, keys } = top
    .flatMap((content, i) =>
      DELIMITERS.map((candidate) => {
        const found = content.split(candidate).map(nameOf);
        return {
          delimiter: candidate,
          line: i + 1,
          keys: found,
          score: required.filter((c) => found.includes(c)).length,
        };
      }),
    )
    .reduce((best, next) => (next.score > best.score ? next : best));

  const absent = required.filter((column) => !keys.includes(column));
  if (absent.length === required.length) {
    throw new TableError(path, [{ line, message: `There is no header. Start the file with: ${required.join(",")}` }]);
  }
  if (absent.length > 0) {
    const unused = keys.filter((key) => !required.includes(key));
    const problems = absent.map((name) => {
      const slip = nearMiss(name, unused);
      const remedy = slip ? `Is it ${quoted(slip)}? Rename that.` : `Add it. The file needs: ${required.join(", ")}.`;
      const column = slip ? { number: keys.indexOf(slip) + 1 } : undefined;
      return { line, column, message: `There is no column "${name}". ${remedy}` };
    });
    throw new TableError(path, problems);
  }

  const start = top.slice(0, line - 1).reduce((offset, content) => offset + content.length + 1, 0);
  const [header, ...rows] = parseRows(path, text.slice(start), delimiter, line);
  return { delimiter, header: { line, cells: header!.cells.map(nameOf) }, rows };
}

function parseRows(path: string, text: string, delimiter: string, firstLine: number): GridRow[] {
  const options = { delimiter, record_delimiter: "\n", relax_column_count: true, trim: delimiter !== "\t" };
  const spansLines = text.includes('"');
  let line = firstLine;
  const numbered = (records: string[][]): GridRow[] =>
    records.map((cells) => {
      const row = { line, cells: cells.map((cell) => cell.trim()) };
      line += spansLines ? cells.join("").split("\n").length : 1;
      return row;
    });
  try {
    return numbered(parse(text, options)).filter(({ cells }) => cells.some((cell) => cell !== ""));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser names the line where it gave up. The fault is on the line where that row began.
    const complete = Number(error.records);
    if (complete > 0) numbered(parse(text, { ...options, to: complete }));
    const message =
      'A quotation mark is out of place. Put the whole cell in quotes, and write any mark inside it as "".';
    throw new TableError(path, [{ line, column: { number: Number(error.index) + 1 }, message }]);
  }
}
