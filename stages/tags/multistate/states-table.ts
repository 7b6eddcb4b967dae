import { type History, type MultistateHistories, statesOf } from "../../../src/ecology/tags/multistate/histories.ts";
import type { Origin } from "../../../src/engine/origin.ts";
import { type CsvValue, toCsv } from "../../../src/tables/write-csv.ts";

/** A row for each history, with its state in each year. `first` is the column that leads. */
export function statesTable<Row extends History>(
  rows: readonly Row[],
  first: Record<string, (row: Row) => CsvValue>,
  { colonies, years, rearingKnown }: MultistateHistories,
  origin: Origin,
): string {
  const states = new Map(rows.map((row) => [row, statesOf(row)]));
  return toCsv(rows, {
    ...first,
    colony: ({ at }) => colonies[at.find(Boolean)! - 1],
    marked_as: ({ markingAge }) => (markingAge === 0 ? "chick" : "adult"),
    hand_reared: ({ handReared }) => (rearingKnown ? handReared : null),
    ...Object.fromEntries(years.map((year, t) => [`yr${year}`, (row: Row) => states.get(row)![t]])),
    origin: () => origin,
  });
}
