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

/** Another name than the colony's, but a letter or two from it, or it with more: `Robben Island`. */
export function isNearMiss(name: string, colony: string): boolean {
  const [key, wanted] = [nameKey(name), nameKey(colony)];
  return key !== wanted && (key.includes(wanted) || distance(key, wanted) <= 2);
}

/** Rows under a mistyped colony would otherwise drop out of an analysis unseen. */
export function warnOfNearMisses(colony: string, found: Iterable<string>, table: string, warn: Warn): void {
  for (const name of new Set(found)) {
    if (!isNearMiss(name, colony)) continue;
    warn(
      `"${name}" in ${table} is taken to be another colony than "${colony}". Did you mean the same one? ` +
        "Then correct the name, or map it with the setting codes.",
    );
  }
}
