import { z } from "zod";
import { fitPopulation } from "../../src/ecology/population/fit.ts";
import { checkChoices } from "../../src/ecology/population/parameters.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { positive } from "../settings.ts";
import { fitResult } from "./fit-result.ts";
import { bounds, defaultBounds, defaultStart, maxIterations, structure, values } from "./settings.ts";

export const fitMode = defineStage({
  name: "fit-mode",
  about: "Fits the thesis's population model at the joint mode of its parameters and yearly effects.",
  inputs: { data: kinds.modelData },
  settings: z.strictObject({
    structure: structure.describe("What the model assumes. The defaults are those of Robinson (2013)."),
    sigmaTilde: positive
      .default(0.088)
      .describe("The spread of mortality between years. It is held, because at the joint mode it collapses to zero."),
    fixed: values
      .refine((it) => !("sigma_tilde" in it), "set sigma_tilde with the setting sigmaTilde")
      .default({})
      .describe("Parameters to hold, with their values."),
    start: values.default({}).describe("Starting values, by parameter."),
    bounds: bounds.default({}).describe("Lower and upper bounds, by parameter."),
    maxIterations: maxIterations.describe("The most iterations that the optimiser may take."),
  }),
  output: kinds.populationFit,
  run({ inputs: { data }, settings, origin, warn }) {
    const fit = fitPopulation(data, {
      structure: settings.structure,
      maxIterations: settings.maxIterations,
      fixed: { ...settings.fixed, sigma_tilde: settings.sigmaTilde },
      start: { ...defaultStart(data.years[0]!.females, settings.bounds), ...settings.start },
      bounds: { ...defaultBounds, ...settings.bounds },
    });
    checkChoices(Object.keys({ ...settings.fixed, ...settings.start, ...settings.bounds }), fit.parameters);
    return fitResult(fit, origin, warn);
  },
});
