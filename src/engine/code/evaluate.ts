import { createRequire, isBuiltin } from "node:module";
import { compileFunction } from "node:vm";
import { scriptName } from "./bundle.ts";
import { portableMath } from "./portable-power.ts";
import { LIBRARY_NAME, type Library } from "./record.ts";

export { type Bundle, locate } from "./bundle.ts";

/** Runs a bundle and returns its exports. It can load Node's own modules and the running library, and nothing else. */
export function evaluateBundle(text: string, library: Library): Record<string, unknown> {
  const load = (name: string): unknown => {
    if (name === LIBRARY_NAME) return library;
    if (isBuiltin(name)) return createRequire(process.execPath)(name);
    throw new Error(`"${name}" is loaded in a way that cannot be tracked. Import it by its literal name.`);
  };
  const module = { exports: {} };
  compileFunction(text, ["require", "module", "Math"], { filename: scriptName(text) })(load, module, portableMath());
  return module.exports;
}
