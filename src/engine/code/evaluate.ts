import { createRequire, isBuiltin, SourceMap } from "node:module";
import { compileFunction } from "node:vm";
import { digestOf } from "../digest.ts";
import { LIBRARY_NAME, type Library } from "./record.ts";

/** Self-contained CommonJS, which names no file: it can be stored, moved and run anywhere. */
export interface Bundle {
  text: string;
  sourceMap: string;
}

const scriptName = (text: string): string => `bundle-${digestOf(text)}`;

/** Runs a bundle and returns its exports. It can load Node's own modules and the running library, and nothing else. */
export function evaluateBundle(text: string, library: Library): Record<string, unknown> {
  const load = (name: string): unknown => {
    if (name === LIBRARY_NAME) return library;
    if (isBuiltin(name)) return createRequire(process.execPath)(name);
    throw new Error(`"${name}" is loaded in a way that cannot be tracked. Import it by its literal name.`);
  };
  const module = { exports: {} };
  compileFunction(text, ["require", "module"], { filename: scriptName(text) })(load, module);
  return module.exports;
}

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
