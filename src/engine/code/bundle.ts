import { SourceMap } from "node:module";
import { digestOf } from "../digest.ts";

/** Self-contained CommonJS, which names no file: it can be stored, moved and run anywhere. */
export interface Bundle {
  text: string;
  sourceMap: string;
}

/** What a stack trace calls it. */
export const scriptName = (text: string): string => `bundle-${digestOf(text)}`;

/** `file:line:column` of the innermost call in a stack trace that lies in one of these bundles. */
export function locate(stack: string | undefined, bundles: readonly Bundle[]): string | undefined {
  for (const [, name, line, column] of (stack ?? "").matchAll(/(bundle-[0-9a-f]{64}):(\d+):(\d+)/g)) {
    const bundle = bundles.find(({ text }) => scriptName(text) === name);
    const entry = bundle && new SourceMap(JSON.parse(bundle.sourceMap)).findEntry(Number(line) - 1, Number(column) - 1);
    if (entry && "originalSource" in entry) {
      return `${entry.originalSource}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
    }
  }
  return undefined;
}
