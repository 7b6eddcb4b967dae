import { type CsvValue, toCsv } from "../src/tables/write-csv.ts";

export type Row = Record<string, CsvValue>;

/** One table from several groups' rows. `before` and `after` label each row with its group. */
export function tidy<Group>(
  groups: readonly Group[],
  before: (group: Group) => Row,
  after: (group: Group) => Row,
): (rowsOf: (group: Group) => Row[]) => string {
  return (rowsOf) => {
    const rows = groups.flatMap((group) => rowsOf(group).map((row) => ({ ...before(group), ...row, ...after(group) })));
    return toCsv(rows, Object.fromEntries(Object.keys(rows[0]!).map((name) => [name, (row: Row) => row[name]])));
  };
}
