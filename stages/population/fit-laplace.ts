import { z } from "zod";
import { fitLaplace as integrate } from "../../src/ecology/population/laplace.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { positive } from "../settings.ts";
import { fitResult } from "./fit-result.ts";

export const fitLaplace = defineStage({
  name: "fit-laplace",
  about: "Fits the thesis's population model with its yearly effects integrated out by the Laplace approximation.",
  inputs: { mode: kinds.populationFit },
  settings: z.strictObject({
    sigmaTilde: positive
      .optional()
      .describe("A value at which to hold the spread of mortality between years. Without it, the spread is estimated."),
  }),
  output: kinds.populationFit,
  run({ inputs: { mode }, settings: { sigmaTilde }, origin, warn }) {
    const fit = integrate(mode, sigmaTilde);
    if (sigmaTilde === undefined) {
      // The centring penalty is not normalised, so it rewards a small σ̃, which meets it for nothing.
      const least = mode.choices.bounds.sigma_tilde![0];
      const gain = fit.objective - integrate(fit, least).objective;
      if (gain > 0.01) {
        fit.cautions.push(
          `σ̃ is at a local optimum: the objective is ${gain.toFixed(1)} lower with σ̃ on its bound of ${least}. Prefer the posterior.`,
        );
      }
    }
    return fitResult(fit, origin, warn);
  },
});
