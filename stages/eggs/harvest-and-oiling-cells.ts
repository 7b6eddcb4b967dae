import { z } from "zod";
import {
  arithmeticCells,
  harvestCells,
  ofSampler,
  oilingCells,
  reconstructionCells,
  survivalCells,
} from "../../src/ecology/eggs/printed.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { name, positive, year } from "../settings.ts";

const scenarioOf = z.record(name, name);

export const harvestAndOilingCells = defineStage({
  name: "harvest-and-oiling-cells",
  about: "Computes the numbers that Shannon and Crawford (1999) print, for comparison.",
  inputs: {
    sets: kinds.parameterSets,
    harvests: kinds.eggHarvests,
    reconstruction: kinds.reconstruction,
    oiling: kinds.oiling,
  },
  settings: z.strictObject({
    sampler: name.describe("The sampler whose results are compared."),
    seasons: z.array(name).min(1).describe("The harvest seasons among which the best and the worst are found."),
    oiling: z
      .strictObject({
        percentLeft: scenarioOf,
        gain: z.record(name, z.tuple([name, name])),
        crossingYear: scenarioOf,
        yearsToCrossing: scenarioOf,
        percentKilled: scenarioOf,
      })
      .describe("For each printed number about oil, the scenario or the pair of scenarios that gives it."),
    quoted: z
      .strictObject({
        firstPairs: positive,
        firstBirds: positive,
        recent: z.strictObject({ year, birds: positive }),
        nests: z.tuple([positive, positive, positive]),
        truncation: positive,
      })
      .describe("Figures from the text of the paper, from which it works other figures."),
  }),
  output: kinds.computedCells,
  run({ inputs: { sets, harvests, reconstruction, oiling }, settings }) {
    const { sampler } = settings;
    const modelled = [
      ...survivalCells(ofSampler(sets, sampler)),
      ...harvestCells(ofSampler(harvests, sampler), settings.seasons),
      ...reconstructionCells(reconstruction, sampler),
      ...oilingCells(ofSampler(oiling, sampler), settings.oiling),
    ];
    const value = [
      ...modelled.map((cell) => ({ ...cell, note: `sampler "${sampler}"` })),
      ...arithmeticCells(settings.quoted, reconstruction.firstYear),
    ];
    return { value, summary: `${value.length} values` };
  },
});
