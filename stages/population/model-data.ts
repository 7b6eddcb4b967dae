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
  inputs: {
    series: kinds.moultSeries,
    indices: kinds.biomassIndices,
    spills: optional(kinds.oilSpills),
    histories: optional(kinds.tagHistories),
  },
  settings: z.strictObject({
    sardine: surveySeriesName,
    anchovy: surveySeriesName.optional(),
    firstYear: year.optional(),
    lastYear: year.optional(),
    indexScale: positive.optional(),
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
