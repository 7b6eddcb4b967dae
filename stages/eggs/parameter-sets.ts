import { z } from "zod";
import { moments, summarise } from "../../src/ecology/eggs/monte-carlo.ts";
import { drawnKeys, parameterNames } from "../../src/ecology/eggs/parameters.ts";
import { drawSets } from "../../src/ecology/eggs/sampler.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import { randomStream } from "../../src/numerics/random.ts";
import * as kinds from "../kinds.ts";
import { distinctList, name, positive } from "../settings.ts";
import { samplerTable, summaryRows } from "./by-sampler.ts";

export const parameterSets = defineBranchingStage({
  name: "parameter-sets",
  about: "Draws sets of breeding parameters with which a colony would hold steady, for the egg model.",
  inputs: { parameters: kinds.breedingParameters },
  settings: z.strictObject({
    samplers: distinctList(z.strictObject({ name, sdMultiplier: z.number().min(0) }), (it) => it.name)
      .min(1)
      .describe("The ways of drawing sets, each with a name and a factor on the table's standard deviations."),
    sets: z.int().min(1).max(1e6).describe("The number of sets to keep for each sampler."),
    truncation: z.number().min(0.5).describe("The most standard deviations by which a draw may differ from its mean."),
    firstYearSurvival: z
      .tuple([positive, positive])
      .refine(([least, most]) => least < most, "give the lower end first")
      .describe("A set is kept if the first-year survival that holds its colony steady is within this range."),
    capRemovals: z
      .boolean()
      .default(true)
      .describe("Whether the rest of a harvest is forgone when a quarter has too few eggs."),
    floorSuccess: z
      .boolean()
      .default(false)
      .describe("Whether breeding success stops at zero when clutch and brood losses add up to more than 1."),
  }),
  output: kinds.parameterSets,
  split: ({ inputs: { parameters }, settings: { samplers, ...sampling } }) => ({
    shared: { parameters, sampling },
    items: samplers.map((item) => ({ key: item.name, item })),
  }),
  branch({ shared: { parameters, sampling }, item, seed }) {
    const sets = drawSets(parameters, item, sampling, randomStream(seed));
    return { ...sets, firstYearSurvival: summarise(sets.columns.firstYearSurvival) };
  },
  gather({ inputs: { parameters }, settings: { sets }, branches, origin }) {
    const value = branches.map((branch) => branch.value);
    const table = samplerTable(value, { origin });
    const files = {
      "first-year-survival.csv": table(({ firstYearSurvival, drawn }) =>
        summaryRows(firstYearSurvival).map((row) => ({ ...row, sets_kept: sets, sets_drawn: drawn })),
      ),
      "parameters.csv": table(({ columns }) =>
        drawnKeys.map((key) => ({
          parameter: parameterNames[key],
          given_mean: parameters.distributions[key].mean,
          given_sd: parameters.distributions[key].sd,
          kept_mean: moments(columns[key]).mean,
          kept_sd: moments(columns[key]).sd,
        })),
      ),
    };
    const means = value.map((it) => `${it.firstYearSurvival.mean.value.toFixed(2)} (${it.sampler})`);
    return { value, files, summary: `first-year survival ${means.join(", ")}` };
  },
});
