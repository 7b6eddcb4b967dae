import type { ExportName } from "../code/bundler.ts";
import { type BuiltIns, codeId, LIBRARY_NAME } from "../code/record.ts";
import type { StudyCode } from "../code/study-code.ts";
import type { TrackedCode } from "./planned.ts";

export type { TrackedCode };

export type ModuleExports = readonly [module: string, exports: Record<string, unknown>];

/** Finds the export that each function is, and fingerprints it. A function that is no export is left out. */
export async function trackCode(
  functions: ReadonlySet<object>,
  modules: readonly ModuleExports[],
  { library, builtInCode }: BuiltIns,
  code: StudyCode,
): Promise<Map<object, TrackedCode>> {
  const tracked = new Map<object, TrackedCode>();
  for (const [name, record] of Object.entries(builtInCode)) {
    const builtIn = library[name] as object;
    if (functions.has(builtIn)) tracked.set(builtIn, { id: codeId(record), record, source: { builtIn: name } });
  }

  // Modules come imported before importer, so the first to export a function is the one that defines it.
  const own = new Map<object, ExportName>();
  for (const [module, exports] of modules) {
    for (const [name, value] of Object.entries(exports) as [string, object][]) {
      if (functions.has(value) && !tracked.has(value) && !own.has(value)) own.set(value, { module, name });
    }
  }
  const bundles = await code.exports([...own.values()]);
  for (const [i, value] of [...own.keys()].entries()) {
    const { text, sourceMap, usesLibrary, record: bundled } = bundles[i]!;
    const ours = usesLibrary ? { [LIBRARY_NAME]: code.version } : undefined;
    const record = { ...bundled, packages: { ...bundled.packages, ...ours } };
    tracked.set(value, { id: codeId(record), record, source: { text, sourceMap } });
  }
  return tracked;
}
