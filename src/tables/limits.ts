import { TableError } from "./problems.ts";

/** Far above any colony's data, and within what Node's default heap holds. */
export const limits = {
  fileBytes: 400_000_000,
  lines: 5_000_000,
  lineLength: 100_000,
  unpackedBytes: 250_000_000,
  /** Rows times columns, to the last cell in use, over all sheets. */
  workbookCells: 20_000_000,
  /** Rows times columns of a data frame. R saves 1:n in a few bytes, so the file's size does not bound it. */
  frameCells: 60_000_000,
} as const;

/** With a space between thousands. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, " ");
export const megabytes = (bytes: number): string => `${grouped(Math.ceil(bytes / 1e6))} MB`;

export const TRIM_IT = "Export only the rows and columns that are needed.";

export function checkFileSize(path: string, bytes: number): void {
  if (bytes <= limits.fileBytes) return;
  const message = `The file has ${megabytes(bytes)}, and the limit is ${megabytes(limits.fileBytes)}. ${TRIM_IT}`;
  throw new TableError(path, [{ message }]);
}

export function checkLines(path: string, text: string): void {
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf("\n", start);
    const end = found < 0 ? text.length : found;
    if (end - start > limits.lineLength) {
      const message = `This line is over the limit of ${grouped(limits.lineLength)} characters. Save the file with one row on each line.`;
      throw new TableError(path, [{ line, message }]);
    }
    if (line > limits.lines) {
      throw new TableError(path, [
        { message: `The file is over the limit of ${grouped(limits.lines)} lines. ${TRIM_IT}` },
      ]);
    }
    start = end + 1;
  }
}
