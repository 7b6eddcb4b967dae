// A sheet of an .xlsx workbook, as a source of rows.
import { chooseTable } from "../choose-table.ts";
import type { TableFile } from "../decode.ts";
import type { TableFormat } from "../format.ts";
import { grouped, limits, megabytes, TRIM_IT } from "../limits.ts";
import { quoted, TableError, type Warn } from "../problems.ts";
import { type HeaderSearch, likeliestHeader, linesSearched, type RawCell, type Source } from "../source.ts";
import { Archive } from "./archive.ts";
import { bookIn } from "./book.ts";
import { rowsIn, TooManyCells } from "./sheet.ts";
import { Damaged } from "./xml.ts";

const MOST_SHEETS = 1000;

function explained<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Damaged || error instanceof TooManyCells)) throw error;
    const message =
      error instanceof Damaged
        ? "This is a damaged workbook, or another kind of archive, such as .ods or .xlsb. Save it again as .xlsx, or save it as CSV."
        : `The sheet is over the limit of ${grouped(limits.workbookCells)} cells. Delete any stray cells far from the table, or save it as CSV.`;
    throw new TableError(path, [{ message }]);
  }
}

const filled = (cells: readonly RawCell[], width: number): RawCell[] =>
  Array.from({ length: Math.max(width, cells.length) }, (_, i) => cells[i] ?? "");

export function sheetSource(file: TableFile, search: HeaderSearch, chosen: TableFormat["sheet"], warn: Warn): Source {
  const refuse = (message: string): never => {
    throw new TableError(file.path, [{ message }]);
  };
  const archive = explained(file.path, () => new Archive(file.bytes));
  if (archive.unpackedBytes > limits.unpackedBytes) {
    refuse(
      `The workbook unpacks to ${megabytes(archive.unpackedBytes)}, and the limit is ${megabytes(limits.unpackedBytes)}. ${TRIM_IT} Or save it as CSV.`,
    );
  }
  const book = explained(file.path, () => bookIn(archive));
  if (book.sheets.length > MOST_SHEETS)
    refuse(`The workbook has over ${MOST_SHEETS} sheets. Save the one table alone.`);
  const parts = book.sheets.flatMap(({ part }) => part ?? []);
  if (new Set(parts).size < parts.length) refuse("This workbook is damaged: two of its sheets are one. Save it again.");

  const candidates = book.sheets.map(({ name, part }) => {
    if (!part) return { name, matches: -1, line: 1, above: [] };
    const xml = explained(file.path, () => archive.text(part));
    const rows = explained(file.path, () => rowsIn(xml, book, linesSearched(search)));
    const top = rows.flatMap((cells, index) => ({ line: index + 1, cells: filled(cells, 0) }));
    const { line = search.line ?? 1, matches = 0 } = likeliestHeader(top, search) ?? {};
    // An empty sheet is chosen last.
    return { name, xml, line, matches: top.length > 0 ? matches : -0.5, above: top.filter((it) => it.line < line) };
  });
  const { name, xml, line, matches, above } = chooseTable(
    candidates,
    { path: file.path, noun: "sheet", enough: search.enough, chosen },
    warn,
  );
  if (xml === undefined)
    return refuse(`The sheet ${quoted(name)} is a chart, and has no cells. Choose a sheet that has.`);
  const path = `${file.path}, sheet ${quoted(name)}`;
  if (book.isSystemInDoubt)
    warn(
      `${path}: programs differ on whether its dates count from 1900 or from 1904. They are taken from 1904. Check a year.`,
    );
  let rows: RawCell[][] | undefined;
  return {
    path,
    above,
    header: { line, matches },
    async read(visitor) {
      rows ??= explained(path, () => rowsIn(xml, book));
      const width = rows[line - 1]?.length ?? 0;
      for (let i = line - 1; i < rows.length; i++)
        if (rows[i] || i === line - 1) visitor.row(filled(rows[i] ?? [], width), i + 1);
    },
  };
}
