import type { z } from "zod";
import { DataError } from "../../src/ecology/data-error.ts";
import type { EncounterHistories, Removal } from "../../src/ecology/tags/histories.ts";
import { recordsWhere, type TagRecords } from "../../src/ecology/tags/records.ts";
import { isSimulatedBand } from "../../src/ecology/tags/simulate.ts";
import type { Origin } from "../../src/engine/origin.ts";
import { defineStage, optional, type PlainDefinition, rawFile, type Slots } from "../../src/engine/stage.ts";
import type { tableFormat } from "../../src/tables/format.ts";
import * as kinds from "../kinds.ts";
import { readerOfOptional } from "../stand-in-origin.ts";
import { readTagRecords } from "./read-tag-records.ts";
import { tagHistories } from "./tag-histories.ts";

type Histories = EncounterHistories & { removals: Removal[] };

export const readTagRecordsIfAny = defineStage({
  about: "Reads tag records as readTagRecords does, but takes an absent file as one with no rows.",
  inputs: { file: optional(rawFile) },
  settings: readTagRecords.definition.settings as typeof tableFormat,
  output: kinds.tagRecords,
  run: readerOfOptional(readTagRecords, { band: [], date: [], colony: [], event: [], age: [] }, "tag records"),
});

function realRecords(records: TagRecords, simulated: boolean): TagRecords {
  if (!simulated) return records;
  const marked = records.band.map(isSimulatedBand);
  // A file that is declared simulated, though no band says so, is simulated throughout.
  const anyMarked = marked.includes(true);
  return recordsWhere(records, (i) => anyMarked && !marked[i]);
}

const { settings, run } = tagHistories.definition as PlainDefinition<Slots, z.ZodType, Histories>;

export const realTagHistories = defineStage({
  name: "real-tag-histories",
  about: "Makes encounter histories as tagHistories does, from all but the simulated birds of the tag records.",
  inputs: { records: kinds.tagRecords },
  settings: settings as z.ZodType<unknown, NonNullable<Parameters<typeof tagHistories>[1]>>,
  output: kinds.tagHistories,
  async run(context) {
    const mixed = context.origin === "simulated";
    const records = realRecords(context.inputs.records, mixed);
    const origin: Origin = mixed ? "observed" : context.origin;
    const none = { value: { occasions: [], histories: [], removals: [] }, origin, summary: "no real birds" };
    if (records.band.length === 0) return none;
    try {
      return { ...(await run({ ...context, inputs: { records }, origin })), origin };
    } catch (error) {
      // The first few real rows that are appended to a stand-in may well hold no bird that passes the filter.
      if (!(mixed && error instanceof DataError)) throw error;
      context.warn(error.message);
      return none;
    }
  },
});
