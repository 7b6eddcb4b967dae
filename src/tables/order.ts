import type { Column } from "./column.ts";
import { tally } from "./compact.ts";

/** For each row, a number that orders it by this column: by code unit, never by locale, with missing values first. */
export interface Ranking {
  of(row: number): number;
  count: number;
}

export function rank({ values, cells }: Column): Ranking {
  const keys = values.map((value) => (typeof value === "object" && value ? JSON.stringify(value) : value)) as (
    | string
    | number
  )[];
  const sorted = [...keys.keys()]
    .filter((i) => keys[i] != null)
    .sort((a, b) => (keys[a]! < keys[b]! ? -1 : keys[a] === keys[b] ? 0 : 1));
  const ranks = new Int32Array(keys.length);
  let last = 0;
  for (let i = 0; i < sorted.length; i++) {
    if (i === 0 || keys[sorted[i]!] !== keys[sorted[i - 1]!]) last++;
    ranks[sorted[i]!] = last;
  }
  return { of: (row) => ranks[cells[row]!]!, count: last + 1 };
}

/** The most ranks that columns are merged to, for one pass of the sort. */
const MOST_MERGED = 1 << 20;

/** A stable counting sort on each column from the last to the first, so the time is linear in the rows. */
export function sortRows(rows: Int32Array, by: readonly Ranking[]): Int32Array {
  let order: Int32Array = new Int32Array(rows.length).map((_, i) => i);
  for (let end = by.length; end > 0; ) {
    const ranks = new Int32Array(rows.length);
    let count = 1;
    do {
      const { of, count: own } = by[--end]!;
      for (let i = 0; i < rows.length; i++) ranks[i]! += count * of(rows[i]!);
      count *= own;
    } while (end > 0 && count * by[end - 1]!.count <= MOST_MERGED);
    const next = tally(ranks, count);
    for (let i = 1; i < count; i++) next[i]! += next[i - 1]!;
    const sorted = new Int32Array(rows.length);
    for (let i = rows.length - 1; i >= 0; i--) sorted[--next[ranks[order[i]!]!]!] = order[i]!;
    order = sorted;
  }
  return order.map((i) => rows[i]!);
}
