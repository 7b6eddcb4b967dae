import { z } from "zod";
import { labelOccasions } from "../../src/ecology/tags/occasions.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { total } from "../../src/numerics/summaries.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readHistories } from "../../src/tables/histories/read-histories.ts";
import { TableError } from "../../src/tables/problems.ts";
import * as kinds from "../kinds.ts";
import { year } from "../settings.ts";
import { intervals } from "./intervals.ts";

export const readMarkHistories = defineStage({
  about: "Reads capture histories from a MARK file, or from a table with a ch column or a column for each occasion.",
  inputs: { file: rawFile },
  settings: tableFormat.pick({ columns: true, skip: true, sheet: true, headerLine: true }).extend({
    groups: z
      .int()
      .min(1)
      .optional()
      .describe("How many of a MARK file's columns are frequencies, before any covariates."),
    liveOnly: z
      .boolean()
      .default(false)
      .describe("Whether histories that look like live/dead pairs are live encounters after all."),
    firstYear: year.optional().describe("The year of the first occasion; without it, occasions are numbered from 1."),
    intervals,
  }),
  output: kinds.markHistories,
  async run({ inputs: { file }, settings, origin, warn }) {
    const { occasions, years, groups, comments, ...read } = await readHistories(file, settings, warn);
    const { firstYear, intervals: lengths = read.intervals } = settings;
    const refuse = (message: string): never => {
      throw new TableError(file.path, [{ message }]);
    };
    if (lengths && lengths.length !== occasions - 1)
      refuse(
        `The setting intervals (--intervals) has ${lengths.length} values, and ${occasions} occasions need ${occasions - 1}. Give the time from each occasion to the next.`,
      );
    if (years && firstYear !== undefined && firstYear !== years[0])
      refuse(
        `The headers start in ${years[0]}, and the setting firstYear (--first-year) says ${firstYear}. Leave it out.`,
      );
    const animals = total(groups.flatMap(({ histories }) => histories.map(({ count }) => Math.abs(count))));
    return {
      value: {
        occasions: years ?? labelOccasions(occasions, firstYear, lengths),
        ...(lengths && { intervals: lengths }),
        groups,
      },
      // Histories that were exported from simulated records say so, and stay simulated.
      origin: comments.some((comment) => comment.includes("Origin: simulated")) ? "simulated" : origin,
      summary: `${animals} animals, ${occasions} occasions, ${groups.length} group${groups.length > 1 ? "s" : ""}`,
    };
  },
});
