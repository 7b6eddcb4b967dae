import { demographies, doubtTransforms, growthChanges } from "../../src/ecology/catches/growth.ts";
import { localCatches } from "../../src/ecology/catches/local-catches.ts";
import { observationsOf } from "../../src/ecology/catches/observations.ts";
import { fitRegressions } from "../../src/ecology/catches/regressions.ts";
import type { GlmResults } from "../../src/ecology/catches/results.ts";
import { defineStage, keyed } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { glmSettings } from "./settings.ts";
import { glmTables } from "./tables.ts";

export const glms = defineStage({
  name: "glms",
  about: "Regresses each penguin response on the fish caught near its colony, and tallies the signs of the effects.",
  inputs: { tables: keyed(kinds.observations), catches: kinds.catches, indices: kinds.biomassIndices },
  settings: glmSettings,
  output: kinds.glms,
  async run({ inputs, settings, origin, warn }) {
    // Loaded here so that a run with nothing to do does not wait for arquero.
    const { tallySigns } = await import("../../src/ecology/catches/tallies.ts");
    const { growth, responses } = settings;
    const fits = fitRegressions(inputs, settings, warn);
    const value: GlmResults = {
      fits,
      tallies: tallySigns(fits, settings.tallies),
      localCatches: localCatches(inputs, settings),
      demographies: [],
      growthChanges: [],
    };
    if (growth) {
      doubtTransforms(responses, growth, warn);
      value.demographies = demographies(observationsOf(responses[growth.survivalResponse]!, inputs.tables), growth);
      value.growthChanges = growthChanges(fits, value.demographies, growth);
    }
    return {
      value,
      files: glmTables(value, origin),
      summary: `${fits.filter((fit) => fit.estimable).length} regressions`,
    };
  },
});
