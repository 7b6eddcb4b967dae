// Why a stage must run: the differences between two fingerprints, in words.
import type { CodeRecord } from "./code/record.ts";
import { type Json, joinPath } from "./encoding.ts";
import type { Fingerprint, InputRecord } from "./fingerprint.ts";

/** The terminal knows these two reasons by their words. */
export const FIRST_RUN = "it has not run yet";
export const FAILURES_CHANGED = "the failures before it changed";

type Pair<T> = [name: string, before: T | undefined, after: T | undefined];

function differing<T>(before: Record<string, T>, after: Record<string, T>): Pair<T>[] {
  return [...new Set([...Object.keys(after), ...Object.keys(before)])]
    .map((name): Pair<T> => [name, before[name], after[name]])
    .filter(([, was, is]) => JSON.stringify(was) !== JSON.stringify(is));
}

function codeChanges(before: CodeRecord, after: CodeRecord): string[] {
  const packages = differing(before.packages, after.packages);
  const reasons = packages.map(([name, was, is]) => {
    // A script's interpreter and packages are named in full already.
    const what = /^(R|Python)( |$)/.test(name) ? name : `package ${name}`;
    return was && is ? `${what} changed from ${was} to ${is}` : `${what} is ${is ? "now" : "no longer"} used`;
  });
  if (before.bundle === after.bundle) return reasons;
  const edited = differing(before.sources, after.sources)
    .filter(([name, , is]) => is !== undefined && !packages.some(([bumped]) => name === `package ${bumped}`))
    .map(([name]) => `the code in ${name} changed`);
  return reasons.length + edited.length > 0 ? [...edited, ...reasons] : ["its code changed"];
}

const isBranch = (value: Json | undefined): value is Record<string, Json> =>
  typeof value === "object" && value !== null && !("$" in value);

function shown(value: Json | undefined): string | undefined {
  if (value === undefined) return "unset";
  return typeof value === "object" && value !== null ? undefined : JSON.stringify(value);
}

function settingChanges(before: Fingerprint, after: Fingerprint): string[] {
  const compare = (was: Json | undefined, is: Json | undefined, parts: (string | number)[]): string[] => {
    if (isBranch(was) && isBranch(is) && Array.isArray(was) === Array.isArray(is)) {
      const part = (name: string): string | number => (Array.isArray(is) ? Number(name) : name);
      return differing(was, is).flatMap(([name, from, to]) => compare(from, to, [...parts, part(name)]));
    }
    const path = joinPath(parts);
    const [oldCode, newCode] = [before.settingsCode[path], after.settingsCode[path]];
    if (oldCode && newCode) return codeChanges(oldCode, newCode).map((reason) => `${reason} (setting ${path})`);
    if (JSON.stringify(was) === JSON.stringify(is)) return [];
    return [`setting ${path} changed${shown(was) && shown(is) ? ` from ${shown(was)} to ${shown(is)}` : ""}`];
  };
  return compare(before.settings, after.settings, []);
}

function inputChange([name, was, is]: Pair<InputRecord>): string[] {
  if (!was || !is) return [`input ${name} (${(is ?? was)!.from}) was ${is ? "added" : "removed"}`];
  if (was.resultFile !== is.resultFile) return [`input ${name} is now ${is.resultFile ?? is.from}`];
  if (is.resultFile && was.digest !== is.digest) return [`${is.resultFile} changed`];
  if (was.from !== is.from && (is.file || was.digest !== is.digest)) return [`input ${name} is now ${is.from}`];
  if (was.digest !== is.digest)
    return [is.file || !is.origin ? `${is.from} changed` : `the result of ${is.from} changed`];
  if (was.origin !== is.origin) return [`${is.from} is now ${is.origin}, not ${was.origin}`];
  return was.file?.standIn === is.file?.standIn ? [] : [`the description of ${is.from} changed`];
}

/** Inputs named in `unknown` are not compared: their stages have yet to run. */
export function explain(
  before: Fingerprint | undefined,
  after: Fingerprint,
  unknown: readonly string[] = [],
): string[] {
  if (before === undefined) return [FIRST_RUN];
  return [
    ...differing(before.inputs, after.inputs).flatMap((pair) => (unknown.includes(pair[0]) ? [] : inputChange(pair))),
    ...(unknown.length > 0 || JSON.stringify(before.missing) === JSON.stringify(after.missing)
      ? []
      : [FAILURES_CHANGED]),
    ...settingChanges(before, after),
    ...codeChanges(before.code, after.code),
    ...(before.seed === after.seed ? [] : ["the seed changed"]),
    ...(before.format === after.format ? [] : ["the engine changed"]),
  ];
}
