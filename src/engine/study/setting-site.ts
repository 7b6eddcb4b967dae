// Finds the line on which a setting was written. It may have reached its stage through variables, spreads and
// functions in other files, so the config is run a second time with a note of its place beside every property.
import { type Property, parse } from "acorn";
import { full } from "acorn-walk";
import { type Bundle, locate, scriptName } from "../code/bundle.ts";
import { evaluateBundle } from "../code/evaluate.ts";
import type { Library } from "../code/record.ts";

const NOTE = "written at ";
type Path = readonly PropertyKey[];
type Container = Record<PropertyKey, unknown>;

const isContainer = (value: unknown): value is Container => typeof value === "object" && value !== null;

function keyOf({ key, computed }: Property): string | undefined {
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !computed ? key.name : undefined;
}

/** The notes have symbols for keys: a spread copies them with their properties, and `Object.keys` passes them over. */
function withNotes(text: string): string {
  const notes: { at: number; text: string }[] = [];
  full(parse(text, { ecmaVersion: "latest", allowReturnOutsideFunction: true, locations: true }), (node) => {
    if (node.type !== "ObjectExpression") return;
    for (const property of node.properties) {
      const key = property.type === "Property" ? keyOf(property) : undefined;
      if (key === undefined) continue;
      const { line, column } = property.loc!.start;
      notes.push({ at: property.start, text: `[Symbol.for(${JSON.stringify(NOTE + key)})]:"${line}:${column + 1}",` });
    }
  });
  notes.sort((a, b) => a.at - b.at);
  const pieces = notes.map(({ at, text: note }, i) => text.slice(notes[i - 1]?.at ?? 0, at) + note);
  return pieces.join("") + text.slice(notes.at(-1)?.at ?? 0);
}

function pathBetween(from: unknown, to: unknown): Path | undefined {
  const paths = new Map<unknown, Path>([[from, []]]);
  for (const [value, path] of paths) {
    if (value === to) return path;
    if (!isContainer(value)) continue;
    for (const [key, inner] of Object.entries(value)) if (!paths.has(inner)) paths.set(inner, [...path, key]);
  }
  return undefined;
}

export interface EvaluatedConfig {
  bundle: Bundle;
  library: Library;
  /** The default export. */
  config: unknown;
}

/** For each path into the step's settings, `file:line:column` of the deepest part of it that the config spells out. */
export function settingSites(
  { bundle, library, config }: EvaluatedConfig,
  step: object,
  paths: readonly Path[],
): (string | undefined)[] {
  let noted: unknown;
  try {
    const route = [...pathBetween(config, step)!, "settings"];
    noted = route.reduce(
      (value, key) => (value as Container)[key],
      evaluateBundle(withNotes(bundle.text), library).config,
    );
  } catch {
    // The notes upset this config. The stage's call is still a place to point at.
  }
  return paths.map((path) => {
    let [value, place]: [unknown, unknown] = [noted, undefined];
    for (const key of path) {
      if (!isContainer(value)) break;
      place = value[Symbol.for(NOTE + String(key))] ?? place;
      value = value[key];
    }
    return place === undefined ? undefined : locate(`${scriptName(bundle.text)}:${place}`, [bundle]);
  });
}
