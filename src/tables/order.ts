import type { Column } from "./column.ts";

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

/** A stable counting sort on each column from the last to the first, so the time is linear in the rows. */
export function sortRows(rows: Int32Array, by: readonly Ranking[]): Int32Array {
  return by.reduceRight((order, { of, count }) => {
    const ranks = order.map(of);
    const next = new Int32Array(count + 1);
    for (let i = 0; i < ranks.length; i++) next[ranks[i]! + 1]!++;
    for (let i = 1; i < count; i++) next[i]! += next[i - 1]!;
    const sorted = new Int32Array(order.length);
    for (let i = 0; i < ranks.length; i++) sorted[next[ranks[i]!]!++] = order[i]!;
    return sorted;
  }, rows);
}
