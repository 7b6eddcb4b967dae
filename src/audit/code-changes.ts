// What differs between two records of one piece of code. A new version of demersus is not counted.
import { LIBRARY_NAME } from "../engine/code/record.ts";
import type { CodeSummary } from "./manifest.ts";

export interface PackageChange {
  /** As "package left-pad", "R" or "R package lme4". */
  name: string;
  before: string;
  after: string;
  detail: string;
}

/** An interpreter and its packages are recorded under their whole names. */
const packageName = (name: string): string => (/^[A-Z]\w*( package |$)/.test(name) ? name : `package ${name}`);

/** One that only one of the two uses came or went with an edit, and is part of that. */
export function packageChanges(before: CodeSummary, after: CodeSummary): PackageChange[] {
  return Object.entries(after.packages ?? {}).flatMap(([name, is]): PackageChange[] => {
    const was = before.packages?.[name];
    if (name === LIBRARY_NAME || was === undefined) return [];
    const change = { name: packageName(name), before: was, after: is };
    if (was !== is) return [{ ...change, detail: `from ${was} to ${is}` }];
    const patched = before.sources?.[`package ${name}`] !== after.sources?.[`package ${name}`];
    if (!patched || before.bundle === after.bundle || editedFiles(before, after).length > 0) return [];
    return [{ ...change, after: `${is} with other files`, detail: `from ${was} to other files of the same version` }];
  });
}

const ownFiles = ({ sources = {} }: CodeSummary): string[] =>
  Object.keys(sources).filter((name) => !name.startsWith("package "));

const editedFiles = (before: CodeSummary, after: CodeSummary): string[] =>
  ownFiles(after).filter((name) => before.sources?.[name] !== after.sources![name]);

/** Another version of demersus may bundle the same files differently, so if `upgraded` only the files count. */
export function codeChanges(
  before: CodeSummary,
  after: CodeSummary,
  upgraded: boolean,
): { files: string[]; packages: PackageChange[] } {
  if (after.builtIn !== undefined)
    return { files: before.builtIn === after.builtIn ? [] : [after.builtIn], packages: [] };
  const packages = packageChanges(before, after);
  const used = ({ packages = {} }: CodeSummary): string => String(Object.keys(packages).sort());
  if (before.bundle === after.bundle && used(before) === used(after)) return { files: [], packages };
  const edited = editedFiles(before, after);
  // With no file edited and no package changed, the config has chosen another export of the same files.
  return { files: edited.length + packages.length > 0 || upgraded ? edited : ownFiles(after), packages };
}
