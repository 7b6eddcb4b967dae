import { isUtf8 } from "node:buffer";
import { TableError } from "./problems.ts";

export interface TableFile {
  path: string;
  bytes: Uint8Array;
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
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  onGuess();
  return Buffer.from(bytes)
    .toString("latin1")
    .replace(/^ï»¿/, "")
    .replace(/[\u0080-\u009f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
}

/** UTF-8, UTF-16 or, failing those, Windows-1252; with every line end as LF, and no byte-order marks. */
export function decodeText({ path, bytes }: TableFile, warn: (message: string) => void): string {
  const onGuess = (): void =>
    warn(`${path} is not UTF-8, and is read as Windows-1252. If its names come out wrong, save it as "CSV UTF-8".`);
  const text = textOf(bytes, onGuess).replace(/\r\n?/g, "\n").replaceAll("\ufeff", "").normalize("NFC");
  if (!text.includes("\0")) return text;
  throw new TableError(path, [{ line: 1, message: "This is not a text table. If it is a workbook, save it as CSV." }]);
}
