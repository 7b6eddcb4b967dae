import { resolve } from "node:path";
import { counted } from "../../audit/wording.ts";
import { collectGarbage, type Tally } from "../../engine/store/collect.ts";
import { type CommonOptions, studyFolder } from "../open-study.ts";
import { sizeInWords } from "../size.ts";
import { printable, printJson, printResult, wrapped } from "../terminal.ts";

export interface GcOptions extends CommonOptions {
  dryRun?: boolean;
  forget?: string[];
}

const described = ({ results, bytes }: Tally): string => `${sizeInWords(bytes)} (${counted(results, "stored result")})`;

export async function gc(options: GcOptions): Promise<void> {
  const { dryRun = false, forget = [] } = options;
  const collection = await collectGarbage(studyFolder(options), {
    dryRun,
    forget: forget.map((folder) => resolve(folder)),
    onWait: () => process.stderr.write("Waiting for the runs that are using the store to finish. Ctrl-C gives up.\n"),
  });
  if (options.json) return printJson({ dryRun, ...collection });
  const { freed, kept, others } = collection;
  const lines = [
    ...wrapped(
      `${dryRun ? "Would free" : "Freed"} ${described(freed)}. Current results and releases keep ${described(kept)}.`,
    ),
    ...(others.length > 0 ? ["These studies share the store, and keep theirs too:"] : []),
    ...others.map(({ host, folder, gone }) => `  ${folder} on ${host}${gone ? " (no longer there)" : ""}`),
    ...(others.some(({ gone }) => gone) ? ['"demersus gc --forget FOLDER" frees what one of them kept.'] : []),
  ];
  printResult(printable(lines.join("\n")));
}
