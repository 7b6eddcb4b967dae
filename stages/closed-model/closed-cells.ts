import { rateNames } from "../../src/ecology/closed-model/names.ts";
import { type ComputedCell, unlessConverged } from "../../src/ecology/reproduction/computed.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";

/** The sign and size of each rate's dependence on fish. A size is in units of the rate's sd between years. */
export const closedCells = defineStage({
  name: "closed-cells",
  about: "Computes the findings of the 2010 model that its paper states, for comparison.",
  inputs: { mode: kinds.closedFit },
  output: kinds.computedCells,
  run({ inputs: { mode } }) {
    const { derived, settings, verdict } = mode;
    const value = rateNames.flatMap((rate): ComputedCell[] => {
      const slope = derived[`mu_${rate}`]!;
      return [
        { quantity: `${rate}_slope_over_se`, value: slope.estimate / (slope.se ?? Number.NaN) },
        { quantity: `${rate}_change_in_sd`, value: derived[`change_${rate}`]!.estimate / settings[rate].sd },
      ].map((cell) => ({ ...cell, ...unlessConverged(verdict.converged), note: "at the mode" }));
    });
    return { value, summary: `${value.length} values` };
  },
});
