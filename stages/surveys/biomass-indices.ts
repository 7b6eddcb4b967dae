import { z } from "zod";
import { regionalIndices } from "../../src/ecology/surveys/indices.ts";
import { strataIn } from "../../src/ecology/surveys/strata.ts";
import { listYears } from "../../src/ecology/years.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { distinctList, name, word } from "../settings.ts";

const stratum = name.refine((label) => strataIn(label).length > 0, "write a block of strata forwards, as in A-C");
const region = z.strictObject({ survey: word, region: word, strata: z.array(stratum).min(1) });

export const biomassIndices = defineStage({
  name: "biomass-indices",
  about: "Sums each survey's strata into the biomass of named regions, with its coefficient of variation.",
  inputs: { strata: kinds.surveyStrata },
  settings: z.strictObject({
    regions: distinctList(region, (it) => [it.survey, it.region])
      .min(1)
      .describe('Each region, with its survey and its strata, such as "A-C".'),
  }),
  output: kinds.biomassIndices,
  run({ inputs, settings, origin, warn }) {
    const value = regionalIndices(inputs.strata, settings.regions, warn);
    const indices = toCsv(value, {
      year: (row) => row.year,
      survey: (row) => row.survey,
      region: (row) => row.region,
      species: (row) => row.species,
      tonnes: (row) => row.tonnes,
      index: (row) => row.index,
      cv: (row) => row.cv,
      origin: () => origin,
    });
    return { value, files: { "indices.csv": indices }, summary: listYears(value.map((row) => row.year)) };
  },
});
