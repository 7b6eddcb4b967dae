import { z } from "zod";
import { demographies, doubtTransforms, growthChanges } from "../../src/ecology/catches/growth.ts";
import { observationsOf } from "../../src/ecology/catches/observations.ts";
import { type CatchRegression, fitRegressions } from "../../src/ecology/catches/regressions.ts";
import type { ComputedCell } from "../../src/ecology/reproduction/computed.ts";
import {
  type BorrowedSurvival,
  regressionValues,
  withBorrowedSurvival,
  withShiftedCatch,
} from "../../src/ecology/reproduction/regressions.ts";
import { combineOrigins } from "../../src/engine/origin.ts";
import { defineStage, keyed, optional } from "../../src/engine/stage.ts";
import { glmSettings } from "../catches/settings.ts";
import * as kinds from "../kinds.ts";
import { name, positive, word, year } from "../settings.ts";

export const regressionCells = defineStage({
  name: "regression-cells",
  about: "Fits a paper's regressions as they should be, and again with its slips, for comparison.",
  inputs: {
    tables: keyed(kinds.observations),
    catches: kinds.catches,
    indices: kinds.biomassIndices,
    modelled: optional(kinds.survivalGlms),
  },
  settings: z.strictObject({
    plan: glmSettings.describe("The regressions, as the stage glms takes them."),
    shiftedCatch: z
      .strictObject({
        year,
        colony: name,
        radiusNmi: positive,
        species: z.array(word).min(1),
        responses: z.array(name),
      })
      .optional()
      .describe("A row of catches that the paper read one column out of place, and the responses that this affects."),
    borrowedSurvival: z
      .strictObject({ colony: name, from: name })
      .optional()
      .describe("A colony for which the paper used another colony's survival."),
  }),
  output: kinds.computedCells,
  async run({ inputs: { modelled, ...data }, settings: { plan, shiftedCatch, borrowedSurvival }, originOf, warn }) {
    // Loaded here so that a run with nothing to do does not wait for arquero.
    const { tallySigns } = await import("../../src/ecology/catches/tallies.ts");
    const { growth, responses } = plan;
    if (growth) doubtTransforms(responses, growth, warn);
    const colonies = growth
      ? demographies(observationsOf(responses[growth.survivalResponse]!, data.tables), growth)
      : [];
    const valuesOf = (fits: CatchRegression[], slip?: BorrowedSurvival): Map<string, number> => {
      let changes = growth ? growthChanges(fits, colonies, growth) : [];
      if (growth && slip) changes = withBorrowedSurvival(changes, { demographies: colonies, growth }, slip);
      const tallies = tallySigns(fits, plan.tallies);
      return regressionValues({ fits, tallies, demographies: colonies, growthChanges: changes });
    };

    const fits = fitRegressions(data, plan, warn);
    const slipped = valuesOf(
      shiftedCatch ? withShiftedCatch(fits, { data, plan }, shiftedCatch) : fits,
      borrowedSurvival,
    );
    const origin = combineOrigins([
      ...Object.keys(data.tables).map((table) => originOf("tables", table)),
      originOf("catches"),
      originOf("indices"),
    ]);
    const value = [...valuesOf(fits)].map(([quantity, value]): ComputedCell => {
      const withSlip = slipped.get(quantity);
      return { quantity, value, origin, ...(withSlip !== value && { withSlip }) };
    });
    const unproven = modelled?.baseConverged ? "stand-in" : "not-converged";
    for (const [quantity, estimate] of regressionValues({ fits: modelled?.findings }))
      value.push({ quantity, value: estimate, unproven, origin: originOf("modelled"), note: "on modelled survival" });
    return { value, summary: `${value.length} values` };
  },
});
