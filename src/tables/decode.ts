import { isUtf8 } from "node:buffer";
import { checkFileSize, checkLines } from "./limits.ts";
import { TableError, type Warn } from "./problems.ts";
import type { Snapshot } from "./snapshot.ts";

export interface TableFile {
  path: string;
  bytes: Uint8Array;
  /** Receives the table as it was read. */
  onRead?(snapshot: Snapshot): void;
}

/** The characters of bytes 0x80 to 0x9F in Windows-1252. The rest are Latin-1. Node 20's own decoder misreads these. */
const WINDOWS_1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ";

function textOf(bytes: Uint8Array, onGuess: () => void): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString();
  onGuess();
  return legacyText(buffer);
}

/** Text that may be in UTF-8, in Windows-1252, or in both. */
export function legacyText(buffer: Buffer): string {
  // Each run of high bytes is judged alone, since rows from Excel get appended to files in UTF-8.
  return buffer.toString("latin1").replace(/[\u0080-\u00ff]+/g, (run) => {
    const own = Buffer.from(run, "latin1");
    if (isUtf8(own)) return own.toString();
    return run.replace(/[\u0080-\u009f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
  });
}

/** UTF-8, UTF-16 or, failing those, Windows-1252; with every line end as LF, and no byte-order marks. */
export function decodeText({ path, bytes }: TableFile, warn: Warn): string {
  checkFileSize(path, bytes.length);
  let guessed = false;
  const text = textOf(bytes, () => {
    guessed = true;
  })
    .replace(/\r\n?/g, "\n")
    .replaceAll("\ufeff", "");
  if (text.includes("\0")) {
    const message =
      "This is neither text nor an .xlsx workbook nor an R file. Save it as CSV or as .xlsx, with no password.";
    throw new TableError(path, [{ message }]);
  }
  checkLines(path, text);
  if (guessed) {
    warn(`${path} is not UTF-8, and is read as Windows-1252. If its names come out wrong, save it as "CSV UTF-8".`);
  }
  return text;
}
