import { compressionOf, isRFile, isZip } from "./container.ts";
import { decodeText, type TableFile } from "./decode.ts";
import { delimitedSource } from "./delimited.ts";
import type { TableFormat } from "./format.ts";
import { checkFileSize } from "./limits.ts";
import type { Warn } from "./problems.ts";
import type { HeaderSearch, RawCell, Source } from "./source.ts";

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
