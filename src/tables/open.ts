import { compressionOf, isRFile, isZip } from "./container.ts";
import { decodeText, type TableFile } from "./decode.ts";
import { delimitedSource } from "./delimited.ts";
import { setting, type TableFormat } from "./format.ts";
import { checkFileSize } from "./limits.ts";
import { TableError, type Warn } from "./problems.ts";
import { type HeaderSearch, LAST_HEADER_LINE, LAST_SET_LINE, type RawCell, type Source } from "./source.ts";

/** The file as it was before it was compressed. */
export async function unpacked<File extends TableFile>(file: File): Promise<File> {
  checkFileSize(file.path, file.bytes.length);
  const compression = compressionOf(file.bytes);
  if (!compression) return file;
  return { ...file, bytes: await (await import("./decompress.ts")).decompress(file, compression) };
}

/** The rows of a text file, a workbook or an R file. */
export async function openSource(
  packed: TableFile,
  search: HeaderSearch,
  { sheet }: TableFormat,
  warn: Warn,
): Promise<Source> {
  const file = await unpacked(packed);
  if (isZip(file.bytes)) return (await import("./workbook/sheet-source.ts")).sheetSource(file, search, sheet, warn);
  if (isRFile(file.bytes)) return (await import("./r/frame-source.ts")).frameSource(file, search, sheet, warn);
  return delimitedSource(file.path, decodeText(file, warn), search, warn);
}

/** As `openSource`, for a table that is to be read. A header that lies too far down to be found is named. */
export async function openTable(
  file: TableFile,
  search: HeaderSearch,
  format: TableFormat,
  warn: Warn,
): Promise<Source> {
  const source = await openSource(file, search, format, warn);
  if (search.line !== undefined || !source.header || source.header.matches >= search.enough) return source;
  const { path, header } = await openSource(file, { ...search, reach: LAST_SET_LINE }, format, () => {});
  if (!header || header.matches < search.enough) return source;
  const message = `This looks like the header, but only the first ${LAST_HEADER_LINE} lines are searched for one. To leave out what stands above it, set ${setting("headerLine", header.line)}.`;
  throw new TableError(path, [{ line: header.line, message }]);
}

/** Every cell of a table whose columns are not known, from its header on. */
export async function readCells(
  file: TableFile,
  format: TableFormat,
  warn: Warn,
): Promise<{ rows: RawCell[][]; delimiter: string | undefined }> {
  const source = await openSource(file, { matches: () => 0, enough: 1, line: format.headerLine }, format, warn);
  const rows: RawCell[][] = [];
  await source.read({ row: (cells) => rows.push(cells) });
  return { rows, delimiter: source.delimiter };
}
