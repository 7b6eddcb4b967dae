import { z } from "zod";
import { encounterHistories } from "../../src/ecology/tags/histories.ts";
import { bandingAges } from "../../src/ecology/tags/records.ts";
import { listYears } from "../../src/ecology/years.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { months, name, share, year } from "../settings.ts";
import { historyFiles, removalsTable } from "./history-tables.ts";

export const tagHistories = defineStage({
  name: "tag-histories",
  about: "Filters the tag records of one colony, and gives each bird a history with one occasion a year.",
  inputs: { records: kinds.tagRecords },
  settings: z.strictObject({
    colony: name.describe("The study colony, as the tag records name it."),
    bandedAs: z
      .array(z.enum(bandingAges))
      .min(1)
      .default(["adult"])
      .describe("The ages at banding of the birds that are kept."),
    dropRecoveries: z.boolean().default(true).describe("Whether records of birds found dead are left out."),
    mostAway: share
      .default(0.5)
      .describe("The largest share of a bird's records, from 0 to 1, that may be at other colonies."),
    months: months
      .default([4, 5, 6, 7, 8, 9])
      .describe("The months of an occasion, from 1 to 12; [11, 12, 1, 2] is one summer."),
    bandingInAnyMonth: z
      .boolean()
      .default(false)
      .describe("Whether a banding outside those months still counts, on the nearest occasion."),
    seasonYear: z
      .enum(["start", "end"])
      .optional()
      .describe(
        "Which of its two years names a season that crosses the new year; a population model needs it to be set.",
      ),
    firstYear: year
      .optional()
      .describe("The year of the first occasion; by default, that of the first record that is kept."),
  }),
  output: kinds.tagHistories,
  run({ inputs, settings, origin, warn }) {
    const value = encounterHistories(inputs.records, settings, warn);
    const { occasions, removals } = value;
    const files = {
      ...historyFiles(value, origin),
      "occasions.csv": toCsv([...occasions.entries()], { occasion: ([i]) => i + 1, year: ([, year]) => year }),
      "removals.csv": removalsTable(removals, origin),
    };
    return { value, files, summary: `${removals.at(-1)!.birdsLeft} birds, ${listYears(occasions)}` };
  },
});
