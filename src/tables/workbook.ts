import { strFromU8, strToU8, type Unzipped, unzipSync, zipSync } from "fflate";
import readSheets from "read-excel-file/universal";
import { chooseTable } from "./choose-table.ts";
import type { TableFile } from "./decode.ts";
import type { TableFormat } from "./format.ts";
import { checkFileSize, grouped, limits, megabytes, TRIM_IT } from "./limits.ts";
import { quoted, TableError, type Warn } from "./problems.ts";
import { type HeaderSearch, LAST_HEADER_LINE, likeliestHeader, type RawCell, type Source } from "./source.ts";

/** The chosen sheet or, with no choice, the only one that has the wanted columns. */
export async function workbookSource(
  file: TableFile,
  search: HeaderSearch,
  chosen: TableFormat["sheet"],
  warn: Warn,
): Promise<Source> {
  const refuse = (message: string): never => {
    throw new TableError(file.path, [{ message }]);
  };
  checkFileSize(file.path, file.bytes.length);
  const sheets = (await sheetsOf(file.bytes, refuse)).map(({ name, rows }) => {
    const top = rows.slice(0, LAST_HEADER_LINE).map((row, index) => ({ line: index + 1, cells: row.map(rawCell) }));
    const { line = 1, matches = 0 } = likeliestHeader(top, search) ?? {};
    return { name, rows, line, matches, above: top.slice(0, line - 1) };
  });
  const { name, rows, line, above } = chooseTable(file.path, "sheet", sheets, search.enough, chosen, warn);
  return {
    path: `${file.path}, sheet ${quoted(name)}`,
    above,
    async read(visitor) {
      for (let i = line - 1; i < rows.length; i++) visitor.row(rows[i]!.map(rawCell), i + 1);
    },
  };
}

function rawCell(value: unknown): RawCell {
  if (typeof value === "number") return value;
  if (!(value instanceof Date)) return String(value ?? "");
  // A date is stored as a fraction of days, which can fall a moment short of midnight.
  return new Date(value.getTime() + 500).toJSON()?.slice(0, 10) ?? "#DATE!";
}

async function sheetsOf(
  bytes: Uint8Array,
  refuse: (message: string) => never,
): Promise<{ name: string; rows: unknown[][] }[]> {
  try {
    const parts = unpack(bytes, refuse);
    let cells = 0;
    for (const [name, part] of Object.entries(parts)) {
      if (!name.includes("worksheets/")) continue;
      const xml = strFromU8(part);
      cells += extentOf(xml);
      parts[name] = strToU8(withFaultsAsText(xml));
    }
    if (cells > limits.workbookCells) {
      refuse(
        `The sheets are over the limit of ${grouped(limits.workbookCells)} cells. Delete any stray cells far from the table, or save it as CSV.`,
      );
    }
    const sheets = await readSheets(zipSync(parts, { level: 0 }).buffer as ArrayBuffer);
    if (sheets.length > 0) return sheets.map(({ sheet, data }) => ({ name: sheet, rows: data }));
  } catch (error) {
    if (error instanceof TableError) throw error;
  }
  return refuse("This is a damaged workbook, or another kind of archive. Save it again as .xlsx, or save it as CSV.");
}

/** No part is unpacked beyond the size that it declares, so the limit is known to hold before any work is done. */
function unpack(bytes: Uint8Array, refuse: (message: string) => never): Unzipped {
  const isRead = ({ name }: { name: string }): boolean => /\.(xml|rels)$/.test(name);
  let size = 0;
  unzipSync(bytes, {
    filter(part) {
      if (isRead(part)) size += Math.max(part.originalSize, part.size);
      return false;
    },
  });
  if (size > limits.unpackedBytes) {
    refuse(
      `The workbook unpacks to ${megabytes(size)}, and the limit is ${megabytes(limits.unpackedBytes)}. ${TRIM_IT} Or save it as CSV.`,
    );
  }
  return unzipSync(bytes, { filter: isRead });
}

/** The reader fills the whole rectangle that a sheet's cells span. */
function extentOf(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, row, end] of xml.matchAll(/<(?:\w+:)?(?:c|row)\s[^<>]*?\br="([A-Z]*)(\d+)"[^<>]*?(\/?)>/g)) {
    rows = Math.max(rows, letters && end ? 0 : Number(row));
    if (!end)
      columns = Math.max(
        columns,
        [...letters!].reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0),
      );
  }
  return rows * columns;
}

/** The reader would give `#DIV/0!`, and a formula that was never calculated, as blanks: missing values. */
function withFaultsAsText(xml: string): string {
  return xml
    .replace(/(<(?:\w+:)?c\s[^<>]*\bt=)(["'])e\2/g, '$1"str"')
    .replace(/<c\s([^<>]*)><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v\s*\/>|<v><\/v>)?<\/c>/g, (cell, attributes: string) =>
      attributes.includes('t="str"')
        ? cell
        : `<c ${attributes.replace(/\bt="\w+"/, "")} t="str"><v>#UNCALCULATED!</v></c>`,
    );
}
