// A paper is recomputed on its own years. What is appended later stops at these stages, and the rest stay cached.
import { z } from "zod";
import { yearOf } from "../../src/ecology/calendar.ts";
import { recordsWhere } from "../../src/ecology/tags/records.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { year } from "../settings.ts";

const settings = z.strictObject({ lastYear: year.describe("The last year to keep.") });

export const strataUpTo = defineStage({
  name: "strata-up-to",
  about: "Keeps the survey strata up to a year, so that a paper is recomputed on its own data.",
  inputs: { strata: kinds.surveyStrata },
  settings,
  output: kinds.surveyStrata,
  run({ inputs: { strata }, settings: { lastYear } }) {
    const value = strata.filter((row) => row.year <= lastYear);
    return { value, summary: `${value.length} rows up to ${lastYear}` };
  },
});

/** Records are cut before any filter, since a bird's later records can decide whether it counts as resident. */
export const tagRecordsUpTo = defineStage({
  name: "tag-records-up-to",
  about: "Keeps the tag records up to a year, so that a paper is recomputed on its own data.",
  inputs: { records: kinds.tagRecords },
  settings,
  output: kinds.tagRecords,
  run({ inputs: { records }, settings: { lastYear } }) {
    const kept = records.date.map((date) => yearOf(date) <= lastYear);
    const value = recordsWhere(records, (i) => kept[i]!);
    return { value, summary: `${value.band.length} records up to ${lastYear}` };
  },
});

export const responsesUpTo = defineStage({
  name: "responses-up-to",
  about: "Keeps the breeding and foraging responses up to a year, so that a paper is recomputed on its own data.",
  inputs: { responses: kinds.observations },
  settings,
  output: kinds.observations,
  run({ inputs: { responses }, settings: { lastYear } }) {
    const value = responses.filter((row) => row.year <= lastYear);
    return { value, summary: `${value.length} rows up to ${lastYear}` };
  },
});
