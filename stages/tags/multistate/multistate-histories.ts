import { z } from "zod";
import { nameKey } from "../../../src/ecology/colony.ts";
import { historiesOf } from "../../../src/ecology/tags/multistate/histories.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { defineStage, optional } from "../../../src/engine/stage.ts";
import { toCsv } from "../../../src/tables/write-csv.ts";
import { distinctList, months, name, year } from "../../settings.ts";
import { removalsTable } from "../history-tables.ts";
import * as kinds from "./kinds.ts";
import { statesTable } from "./states-table.ts";

const MOST_COLONIES = 12;
const codes = z.array(name);

const apart = (...lists: string[][]): boolean => {
  const all = lists.flatMap((list) => [...new Set(list.map((code) => code.toLowerCase()))]);
  return new Set(all).size === all.length;
};

const settings = z
  .strictObject({
    colonies: distinctList(name, nameKey)
      .min(1)
      .max(MOST_COLONIES)
      .describe("The colonies to model; records at any other are dropped."),
    months: months.default([3, 4, 5, 6, 7, 8, 9, 10]).describe("The months, from 1 to 12, in which a sighting counts."),
    markings: codes.min(1).default(["M", "banded"]).describe("The events at which a bird is marked."),
    sightings: codes
      .default(["HR", "RW", "GR", "sighted"])
      .describe("The events at which a live bird is seen; any that no setting names counts too, with a warning."),
    ignored: codes.default(["dead"]).describe("The events whose records are dropped."),
    chickAges: codes.default(["C", "B", "chick"]).describe("The ages at marking of a bird that hatched in that year."),
    adultAges: codes.default(["A", "adult"]).describe("The ages at marking of a bird that is two or older."),
    rehabilitation: codes
      .default(["Rehab"])
      .describe("How the names of rehabilitation centres begin; birds marked there as adults are dropped."),
    breeding: codes.default(["breeding", "at nest"]).describe("The activities that show where a bird breeds."),
    firstYear: year.optional().describe("Birds that were marked before this year are dropped."),
    lastYear: year.optional().describe("Records after this year are dropped."),
    listBirds: z.boolean().default(false).describe("Whether to write birds.csv, which has each bird's own history."),
  })
  .refine((it) => apart(it.markings, it.ignored), { path: ["ignored"], error: "a marking cannot be ignored" })
  .refine((it) => apart(it.chickAges, it.adultAges), {
    path: ["adultAges"],
    error: "a code cannot be the age of both chicks and adults",
  });

export const multistateHistories = defineStage({
  name: "multistate-histories",
  about: "Turns encounter records into each bird's age and colony in every year that it was seen.",
  inputs: { encounters: kinds.encounters, handReared: optional(kinds.handReared) },
  settings,
  output: kinds.multistateHistories,
  run({ inputs: { encounters, handReared }, settings, origin, warn }) {
    const reared = handReared && new Map(handReared.band.map((band, i) => [band, handReared.handReared[i]!]));
    const { table: value, birds } = historiesOf(encounters, reared, settings, warn);
    const files = {
      "histories.csv": statesTable(value.histories, { count: (row) => row.count }, value, origin),
      "removals.csv": removalsTable(value.removals, origin),
      "choices.csv": toCsv(Object.entries(value.choices), {
        rule: ([rule]) => rule,
        bird_years: ([, count]) => count,
        origin: () => origin,
      }),
      ...(settings.listBirds && { "birds.csv": statesTable(birds, { band: (row) => row.band }, value, origin) }),
    };
    return { value, files, summary: `${birds.length} birds, ${listYears(value.years)}` };
  },
});
