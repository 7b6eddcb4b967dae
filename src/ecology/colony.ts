import { distance } from "fastest-levenshtein";
import type { Warn } from "./data-error.ts";

/** `St Croix`, `st croix` and `St. Croix` are all `st_croix`. Regression terms are named with this. */
export function nameKey(name: string): string {
  return name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, "_")
    .replace(/^_|_$/g, "");
}

export function sameName(a: string, b: string): boolean {
  return a === b || nameKey(a) === nameKey(b);
}

/** Rows under a mistyped colony would otherwise drop out of an analysis unseen. */
export function warnOfNearMisses(colony: string, found: Iterable<string>, table: string, warn: Warn): void {
  const wanted = nameKey(colony);
  for (const name of new Set(found)) {
    const key = nameKey(name);
    if (key === wanted || !(key.includes(wanted) || distance(key, wanted) <= 2)) continue;
    warn(`"${name}" in ${table} is taken to be another colony than "${colony}". If they are one, correct the name.`);
  }
}
