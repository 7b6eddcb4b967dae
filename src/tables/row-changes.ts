// Two readings of one table, matched by key.
import type { Snapshot, SnapshotRow } from "./snapshot.ts";

export interface RowChanges {
  key: string[];
  /** Rows that carry a series on past its end. */
  appended: SnapshotRow[];
  /** Rows that fill in the past. */
  inserted: SnapshotRow[];
  removed: SnapshotRow[];
  revised: { before: SnapshotRow; after: SnapshotRow }[];
}

const cellsOf = (row: SnapshotRow, columns: readonly string[]): string =>
  JSON.stringify(columns.map((name) => row[name]));

/** Rows by what they hold in these columns. `take` gives each row out once, earliest first. */
function pool(
  rows: readonly SnapshotRow[],
  columns: readonly string[],
): (like: SnapshotRow) => SnapshotRow | undefined {
  const groups = new Map<string, SnapshotRow[]>();
  for (const row of rows.toReversed()) {
    const cells = cellsOf(row, columns);
    if (!groups.has(cells)) groups.set(cells, []);
    groups.get(cells)!.push(row);
  }
  return (like) => groups.get(cellsOf(like, columns))?.pop();
}

/** Whether a row is later than the earlier table reached: in its own series for years, and in any for dates. */
function laterThan({ key, time, rows }: Snapshot): (row: SnapshotRow) => boolean {
  if (time === undefined) return () => false;
  const series = typeof rows[0]?.[time] === "number" ? key.filter((name) => name !== time) : [];
  const ends = new Map<string, string | number>();
  for (const row of rows) {
    const when = row[time] as string | number;
    for (const name of ["", cellsOf(row, series)]) if (!(ends.get(name)! >= when)) ends.set(name, when);
  }
  return (row) => !((row[time] as string | number) <= (ends.get(cellsOf(row, series)) ?? ends.get("")!));
}

/** Where several rows may share a key, those that are the same are matched first, and the rest in order. */
export function rowChanges(before: Snapshot, after: Snapshot): RowChanges {
  const { key } = after;
  const matched = new Set<SnapshotRow | undefined>();
  const takeSame = pool(before.rows, Object.keys(after.rows[0] ?? {}));
  const unmatched = after.rows.filter((row) => {
    const same = takeSame(row);
    matched.add(same);
    return same === undefined;
  });
  const takeByKey = pool(
    before.rows.filter((row) => !matched.has(row)),
    key,
  );
  const isLater = laterThan(before);
  const changes: RowChanges = { key, appended: [], inserted: [], removed: [], revised: [] };
  for (const row of unmatched) {
    const earlier = takeByKey(row);
    matched.add(earlier);
    if (earlier) changes.revised.push({ before: earlier, after: row });
    else changes[isLater(row) ? "appended" : "inserted"].push(row);
  }
  changes.removed = before.rows.filter((row) => !matched.has(row));
  return changes;
}

/** The two tables that lie between: the earlier with only the appended rows, and the later without them. */
export function halfwayTables(
  before: Snapshot,
  after: Snapshot,
  { appended, key }: RowChanges,
): Record<"onlyAppended" | "onlyRevised", SnapshotRow[]> {
  const isAppended = new Set(appended);
  const byKey = (a: SnapshotRow, b: SnapshotRow): number => {
    const name = key.find((column) => a[column] !== b[column]);
    return name === undefined ? 0 : a[name] === null || (b[name] !== null && a[name]! < b[name]!) ? -1 : 1;
  };
  return {
    onlyAppended: [...before.rows, ...appended].sort(byKey),
    onlyRevised: after.rows.filter((row) => !isAppended.has(row)),
  };
}
