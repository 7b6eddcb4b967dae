import type { EncounterHistories, Removal } from "../../src/ecology/tags/histories.ts";
import { listYears } from "../../src/ecology/years.ts";
import type { Origin } from "../../src/engine/origin.ts";
import { toMarkFile } from "../../src/tables/mark-file.ts";
import { toCsv } from "../../src/tables/write-csv.ts";

export function removalsTable(removals: readonly Removal[], origin: Origin): string {
  return toCsv(removals, {
    rule: (row) => row.rule,
    birds_removed: (row) => row.birdsRemoved,
    records_removed: (row) => row.recordsRemoved,
    birds_left: (row) => row.birdsLeft,
    records_left: (row) => row.recordsLeft,
    origin: () => origin,
  });
}

/** One colony's histories, as a table and as a MARK file. */
export function historyFiles(
  { histories, occasions, acrossNewYear }: EncounterHistories,
  origin: Origin,
): Record<string, string> {
  const years = `${listYears(occasions)}${acrossNewYear ? ", each running into the next year" : ""}`;
  return {
    "histories.csv": toCsv(histories, { history: (it) => it.history, count: (it) => it.count, origin: () => origin }),
    "histories.inp": toMarkFile(histories, `Occasions: ${years}. Groups: 1. Origin: ${origin}.`),
  };
}
