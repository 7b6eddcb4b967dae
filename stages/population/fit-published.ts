import { z } from "zod";
import { DataError } from "../../src/ecology/data-error.ts";
import { fitPopulation } from "../../src/ecology/population/fit.ts";
import { checkChoices } from "../../src/ecology/population/parameters.ts";
import { combineOrigins } from "../../src/engine/origin.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { estimatedParameters } from "../../src/numerics/model/fit.ts";
import * as kinds from "../kinds.ts";
import { fitResult } from "./fit-result.ts";
import { defaultBounds, defaultStart, maxIterations, structure, values } from "./settings.ts";

export const fitPublished = defineStage({
  name: "fit-published",
  about: "Holds the thesis's model at published estimates, and fits only its yearly effects. It uses no tags.",
  inputs: { data: kinds.modelData },
  settings: z.strictObject({
    structure: structure.describe("What the model assumes. The defaults are those of Robinson (2013)."),
    estimates: values.describe("The published value of each parameter."),
    maxIterations: maxIterations.describe("The most iterations that the optimiser may take."),
  }),
  output: kinds.populationFit,
  run({ inputs: { data }, settings, origin, warn }) {
    const choices = { fixed: settings.estimates, start: defaultStart(data.years[0]!.females), bounds: defaultBounds };
    const fit = fitPopulation(
      { ...data, tags: null },
      { structure: settings.structure, maxIterations: settings.maxIterations, ...choices },
    );
    checkChoices(Object.keys(settings.estimates), fit.parameters);
    const unstated = estimatedParameters(fit).map(({ name }) => name);
    if (unstated.length > 0) throw new DataError(`The setting estimates lacks ${unstated.join(", ")}. Add them.`);
    const inherited = combineOrigins([origin, "transcribed"]);
    return { ...fitResult(fit, inherited, warn), origin: inherited };
  },
});
