// A stage runs from a bundle of its own, in which the config has never run. So whatever the config sets in one of the
// stage's modules, by assignment or through a function, is lost. This finds such values, by comparing the two bundles.
import { SourceMap } from "node:module";
import { type Node, type Pattern, parse } from "acorn";
import { joinPath } from "../encoding.ts";
import type { Bundle } from "./bundle.ts";
import { evaluateWithScope, type Scope } from "./evaluate.ts";
import type { Library } from "./record.ts";

interface Variable {
  name: string;
  file?: string;
  /** Where it is declared. Its name may differ between bundles, since the bundler numbers those that clash. */
  place: string;
}

const DEFAULT_EXPORT = /_default\d*$/;
const BUNDLERS_OWN = /^(__|import_|require_|init_)|_exports\d*$/;

function namesIn(pattern: Pattern | null): (Pattern & { type: "Identifier" })[] {
  if (pattern?.type === "Identifier") return [pattern];
  if (pattern?.type === "ArrayPattern") return pattern.elements.flatMap(namesIn);
  if (pattern?.type === "ObjectPattern")
    return pattern.properties.flatMap((it) => namesIn(it.type === "Property" ? it.value : it));
  if (pattern?.type === "RestElement") return namesIn(pattern.argument);
  return pattern?.type === "AssignmentPattern" ? namesIn(pattern.left) : [];
}

/** The top-level variables and functions of the study's own files. */
function variablesOf({ text, sourceMap }: Bundle): Variable[] {
  const map = new SourceMap(JSON.parse(sourceMap));
  const declared = parse(text, { ecmaVersion: "latest", locations: true }).body.flatMap(
    (statement): [string, Node][] => {
      if (statement.type === "FunctionDeclaration" || statement.type === "ClassDeclaration")
        return [[statement.id.name, statement.id]];
      if (statement.type !== "VariableDeclaration") return [];
      // The bundler names a default export itself. Only the value has a place in the source.
      return statement.declarations.flatMap(({ id, init }) =>
        namesIn(id).map((it): [string, Node] => [it.name, DEFAULT_EXPORT.test(it.name) ? (init ?? it) : it]),
      );
    },
  );
  return declared.flatMap(([name, { loc }]) => {
    const entry = map.findEntry(loc!.start.line - 1, loc!.start.column);
    if (!("originalSource" in entry) || entry.generatedColumn !== loc!.start.column) {
      // A JSON file has no place in the map, and is known by its name alone, if no other has that name.
      const isJson = name.endsWith("_default") && !text.includes(`${name}2`);
      return isJson ? { name, place: name.replace(DEFAULT_EXPORT, ".json") } : [];
    }
    const file = entry.originalSource;
    if (file.includes("node_modules/") || BUNDLERS_OWN.test(name)) return [];
    return { name, file, place: `${file}:${entry.originalLine + 1}:${entry.originalColumn + 1}` };
  });
}

const isObject = (value: unknown): value is object => Object(value) === value;
/** Schemas fill caches as they are used, and stages and kinds hold no values. */
const isOurs = (value: object): boolean =>
  "_zod" in value || (typeof value === "function" && "definition" in value) || Object.keys(value).join() === "kind";

function partsOf(value: object): Map<string | number, unknown> {
  if (value instanceof Map || value instanceof Set) return new Map([...value].entries());
  if (value instanceof Date) return new Map([["time", value.getTime()]]);
  const parts = Object.entries(Object.getOwnPropertyDescriptors(value)).filter(([, part]) => part.enumerable);
  return new Map(parts.map(([key, part]) => [/^\d+$/.test(key) ? Number(key) : key, part.value]));
}

interface Difference {
  path: (string | number)[];
  set: unknown;
  used: unknown;
}

function firstDifference(set: unknown, used: unknown, seen = new Set<object>()): Difference | undefined {
  if (Object.is(set, used)) return undefined;
  if (!isObject(set) || !isObject(used) || typeof set !== typeof used) return { path: [], set, used };
  if (seen.has(set) || isOurs(set)) return undefined;
  seen.add(set);
  const unnumbered = (code: object): string => String(code).replace(/\b([A-Za-z_][\w]*?)\d+\b/g, "$1");
  if (typeof set === "function" && unnumbered(set) !== unnumbered(used)) return { path: [], set, used };
  const [ours, theirs] = [partsOf(set), partsOf(used)];
  for (const key of new Set([...ours.keys(), ...theirs.keys()])) {
    const found = firstDifference(ours.get(key), theirs.get(key), seen);
    if (found) return { ...found, path: [key, ...found.path] };
  }
  return undefined;
}

function inWords({ name, place }: Variable, { path, set, used }: Difference): string {
  const shown = (value: unknown): string =>
    typeof value === "string" ? JSON.stringify(value) : String(value ?? "unset");
  const what = joinPath([name.replace(DEFAULT_EXPORT, ""), ...path]);
  const values = isObject(set) || isObject(used) ? "another value" : shown(set);
  const own = isObject(set) || isObject(used) ? "the one in that file" : shown(used);
  return (
    `${place}: Loading the config leaves ${what} as ${values}, but this stage uses ${own}. ` +
    "A stage never sees what a config sets in its module. Pass the value as a setting."
  );
}

/** Gives, for one export's bundle, a warning for each of its variables that the config has changed. */
export function lostValuesFinder(config: Bundle, scope: Scope, library: Library): (own: Bundle) => string[] {
  let suspects: Map<string, Variable> | undefined;
  const findSuspects = (): Map<string, Variable> => {
    const assigned = new Set(config.text.match(/(?<![\w$])[\w$]+(?==[^=>])/g));
    // Most modules hold only stages, kinds and plain functions, and need not be run a second time.
    const mayDiffer = ({ name }: Variable): boolean => {
      const value = scope(name);
      if (isObject(value) && isOurs(value)) return false;
      return typeof value !== "function" || Object.keys(value).length > 0 || assigned.has(name);
    };
    return new Map(variablesOf(config).flatMap((it) => (mayDiffer(it) ? [[it.place, it]] : [])));
  };
  return (own) => {
    suspects ??= findSuspects();
    const files: string[] = JSON.parse(own.sourceMap).sources;
    if (![...suspects.values()].some(({ file, name }) => (file ? files.includes(file) : own.text.includes(name))))
      return [];
    const shared = variablesOf(own).filter(({ place }) => suspects!.has(place));
    if (shared.length === 0) return [];
    const fresh = evaluateWithScope(own.text, library).scope;
    return shared.flatMap((variable) => {
      const used = fresh(variable.name);
      // A module that is imported on demand has not been run yet.
      if (used === undefined && own.text.includes("__esm(")) return [];
      const difference = firstDifference(scope(suspects!.get(variable.place)!.name), used);
      return difference ? inWords(variable, difference) : [];
    });
  };
}
