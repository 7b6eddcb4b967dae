import { exportRelease as writeExport } from "../../audit/export.ts";
import { counted } from "../../audit/wording.ts";
import { hostFor } from "../audit/host.ts";
import type { CommonOptions } from "../open-study.ts";
import { sizeInWords } from "../size.ts";
import { print, printable, wrapped } from "../terminal.ts";

export function exportRelease(name: string, file: string, options: CommonOptions): void {
  const result = writeExport(name, file, hostFor(options));
  const { bytes, sha256, withheld, withheldCopies } = result;
  const leftOut =
    `It leaves out ${counted(withheld.length, "raw file")} that may not be redistributed, and ` +
    `${counted(withheldCopies.length, "result")} that could repeat the rows. "demersus verify" fetches the raw files:`;
  print(options, result, () => [
    ...wrapped(`Wrote ${file}, ${sizeInWords(bytes)}. Its SHA-256 is ${sha256}.`),
    ...(withheld.length > 0 ? wrapped(leftOut) : []),
    ...withheld.flatMap(({ path, address = "no address; verify needs --from", sha256 }) =>
      [`  ${path}`, `    ${address}`, `    SHA-256 ${sha256}`].map(printable),
    ),
  ]);
}
