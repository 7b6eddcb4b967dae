import { createRequire, isBuiltin } from "node:module";
import { compileFunction } from "node:vm";
import { scriptName } from "./bundle.ts";
import { portableMath } from "./portable-power.ts";
import { LIBRARY_NAME, type Library } from "./record.ts";

function run(text: string, library: Library, ending = ""): { exports: Record<string, unknown>; scope?: Scope } {
  const load = (name: string): unknown => {
    if (name === LIBRARY_NAME) return library;
    if (isBuiltin(name)) return createRequire(process.execPath)(name);
    throw new Error(`"${name}" is loaded in a way that cannot be tracked. Import it by its literal name.`);
  };
  const module = { exports: {} };
  const filename = scriptName(text);
  compileFunction(text + ending, ["require", "module", "Math"], { filename })(load, module, portableMath());
  return module;
}

/** Runs a bundle and returns its exports. It can load Node's own modules and the running library, and nothing else. */
export function evaluateBundle(text: string, library: Library): Record<string, unknown> {
  return run(text, library).exports;
}

/** Gives the present value of a bundle's top-level variable. */
export type Scope = (name: string) => unknown;

export function evaluateWithScope(text: string, library: Library): { exports: Record<string, unknown>; scope: Scope } {
  const { exports, scope } = run(text, library, "\n;module.scope = function () { return eval(arguments[0]); };");
  return { exports, scope: scope! };
}
