import { z } from "zod";
import { assembleData } from "../../src/ecology/population/data.ts";
import { listYears } from "../../src/ecology/years.ts";
import { defineStage, optional } from "../../src/engine/stage.ts";
import { total } from "../../src/numerics/summaries.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { positive, surveySeriesName, year } from "../settings.ts";

/** Picks out what a fit uses. New rows that it does not use stop here, and the fit stays cached. */
export const modelData = defineStage({
  name: "model-data",
  about: "Lines up the series that the thesis's model is fitted to, year by year.",
  inputs: {
    series: kinds.moultSeries,
    indices: kinds.biomassIndices,
    spills: optional(kinds.oilSpills),
    histories: optional(kinds.tagHistories),
  },
  settings: z.strictObject({
    sardine: surveySeriesName.describe("The survey series that drives adult mortality."),
    anchovy: surveySeriesName
      .optional()
      .describe("The survey series that drives reproduction, in a model that has one."),
    firstYear: year.optional().describe("The first year to fit; by default the first that the data allow."),
    lastYear: year.optional().describe("The last year to fit; by default the last that the data allow."),
    indexScale: positive
      .optional()
      .describe("The tonnes of sardine at which the index is 1; by default the largest survey."),
  }),
  output: kinds.modelData,
  run({ inputs, settings, origin, warn }) {
    const value = assembleData({ ...inputs, spills: inputs.spills ?? [] }, settings, warn);
    const data = toCsv(value.years, {
      year: (row) => row.year,
      females: (row) => row.females,
      cv: (row) => row.cv,
      juvenile_proportion: (row) => row.juvenileProportion,
      sardine_index: (row) => row.index,
      index_scale_tonnes: () => value.indexScale,
      females_oiled: (row) => total(row.spills.map((spill) => spill.femalesKilled)),
      origin: () => origin,
    });
    const summary = `${listYears(value.years.map((row) => row.year))}, ${value.tags ? "with" : "without"} tags`;
    return { value, files: { "data.csv": data }, summary };
  },
});
