import { z } from "zod";
import { encounterHistories } from "../../src/ecology/tags/histories.ts";
import { bandingAges } from "../../src/ecology/tags/records.ts";
import { listYears } from "../../src/ecology/years.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { toMarkFile } from "../../src/tables/mark-file.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { months, name, share, year } from "../settings.ts";

export const tagHistories = defineStage({
  name: "tag-histories",
  inputs: { records: kinds.tagRecords },
  settings: z.strictObject({
    colony: name,
    bandedAs: z.array(z.enum(bandingAges)).min(1).default(["adult"]),
    dropRecoveries: z.boolean().default(true),
    mostAway: share.default(0.5),
    months: months.default([4, 5, 6, 7, 8, 9]),
    bandingInAnyMonth: z.boolean().default(false),
    firstYear: year.optional(),
  }),
  output: kinds.tagHistories,
  run({ inputs, settings, origin, warn }) {
    const value = encounterHistories(inputs.records, settings, warn);
    const { histories, occasions, removals } = value;
    const files = {
      "histories.csv": toCsv(histories, {
        history: (row) => row.history,
        count: (row) => row.count,
        origin: () => origin,
      }),
      "histories.inp": toMarkFile(histories, `Occasions: ${listYears(occasions)}. Groups: 1. Origin: ${origin}.`),
      "occasions.csv": toCsv([...occasions.entries()], { occasion: ([i]) => i + 1, year: ([, year]) => year }),
      "removals.csv": toCsv(removals, {
        rule: (row) => row.rule,
        birds_removed: (row) => row.birdsRemoved,
        records_removed: (row) => row.recordsRemoved,
        birds_left: (row) => row.birdsLeft,
        records_left: (row) => row.recordsLeft,
        origin: () => origin,
      }),
    };
    return { value, files, summary: `${removals.at(-1)!.birdsLeft} birds, ${listYears(occasions)}` };
  },
});
