import { z } from "zod";
import { adultsAt } from "../../../src/ecology/tags/multistate/one-colony.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { defineStage } from "../../../src/engine/stage.ts";
import { name } from "../../settings.ts";
import { historyFiles, removalsTable } from "../history-tables.ts";
import { tagHistories } from "../kinds.ts";
import * as kinds from "./kinds.ts";

export const adultHistories = defineStage({
  name: "adult-histories",
  about: "Takes the birds marked as adults at one colony, as histories for a model of that colony alone.",
  inputs: { histories: kinds.multistateHistories },
  settings: z.strictObject({ colony: name.describe("The colony at which the birds were marked, and seen.") }),
  output: tagHistories,
  run({ inputs, settings, origin }) {
    const value = adultsAt(inputs.histories, settings.colony);
    const { occasions, removals } = value;
    const files = {
      ...historyFiles(value, origin),
      "removals.csv": removalsTable(removals, origin),
    };
    return { value, files, summary: `${removals.at(-1)!.birdsLeft} birds, ${listYears(occasions)}` };
  },
});
