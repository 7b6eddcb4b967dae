// Capture histories from any file, and how such a file is told from tag records.
import { isRFile, isZip } from "../container.ts";
import type { TableFile } from "../decode.ts";
import type { TableFormat } from "../format.ts";
import { type MarkFormat, readMarkFile } from "../mark-file.ts";
import { openSource, unpacked } from "../open.ts";
import { TableError, type Warn } from "../problems.ts";
import { headerKey, LAST_SET_LINE, type RawCell } from "../source.ts";
import { HISTORY_COLUMNS, historySearch, looksLikeHistory } from "./header.ts";
import { type HistoryFormat, readHistoryTable } from "./history-table.ts";
import type { Histories } from "./records.ts";

const MARK_START = /^\s*(\/\*|proc |glabel ?\(|time intervals? ?=|recovery matrix|[01.]+[ \t]+-?\d[-\d. \t]*;)/i;

/** By its name or, since these often go by .txt, by how it starts. A table in the Headed format may have comments too. */
function isMarkFile({ path, bytes }: TableFile): boolean {
  if (isZip(bytes) || isRFile(bytes)) return false;
  const start = Buffer.from(bytes.subarray(0, 20_000))
    .toString("latin1")
    .replace(/[^\t\n\r -~]/g, "");
  if (/^\s*(\S+\s+)?H:/.test(start.replace(/\/\*.*?(\*\/|$)/gs, ""))) return false;
  return /\.inp(\.\w+)?$/i.test(path) || MARK_START.test(start);
}

export async function readHistories(
  packed: TableFile,
  format: HistoryFormat & MarkFormat,
  warn: Warn,
): Promise<Histories> {
  const file = await unpacked(packed);
  const isMark = isMarkFile(file);
  const stray = (isMark ? (["columns", "skip", "sheet", "headerLine"] as const) : (["groups"] as const)).find(
    (name) => format[name] !== undefined,
  );
  if (stray) {
    const message = `The setting ${stray} does not apply to ${isMark ? "a MARK file" : "a table of histories"}. Leave it out.`;
    throw new TableError(file.path, [{ message }]);
  }
  return isMark ? readMarkFile(file, format, warn) : readHistoryTable(file, format, warn);
}

/** Enough of a text file to hold its header. */
const TOP_BYTES = 200_000;

/** `recordColumns` are those of a table with a row for each encounter. The file must be unpacked. */
export async function layoutOf(
  file: TableFile,
  format: TableFormat,
  recordColumns: readonly string[],
): Promise<"mark" | "histories" | "records"> {
  if (isMarkFile(file)) return "mark";
  const mapped = Object.keys({ ...format.columns, ...format.fill, ...format.codes });
  if (mapped.length > 0) return mapped.some((name) => HISTORY_COLUMNS.includes(name)) ? "histories" : "records";
  const histories = historySearch(format);
  const best = { histories: 0, records: 0, bare: 0, hasDates: false };
  const matches = (cells: readonly RawCell[]): number => {
    const keys = cells.map(headerKey);
    best.records = Math.max(best.records, recordColumns.filter((name) => keys.includes(name)).length);
    best.histories = Math.max(best.histories, histories.matches(cells));
    if (looksLikeHistory(cells)) best.bare++;
    best.hasDates ||= cells.some((cell) => /\d[-/.]\w+[-/.]\d/.test(String(cell)));
    return histories.matches(cells);
  };
  const isText = !isZip(file.bytes) && !isRFile(file.bytes);
  const top = isText ? { ...file, bytes: file.bytes.subarray(0, TOP_BYTES) } : file;
  try {
    await openSource(top, { ...histories, matches }, format, () => {});
    if (best.histories + best.records + best.bare === 0)
      await openSource(top, { ...histories, matches, reach: LAST_SET_LINE }, format, () => {});
  } catch (error) {
    // The reader of whichever layout it is will give the reason.
    if (!(error instanceof TableError)) throw error;
  }
  return (best.histories > 0 || (best.bare > 1 && best.records === 0 && !best.hasDates)) && best.records < 2
    ? "histories"
    : "records";
}
