import { DataError } from "../../src/ecology/data-error.ts";
import type { HarvestRule } from "../../src/ecology/projections/harvest-rule.ts";
import { refuseOtherOptions } from "../../src/ecology/projections/rule-options.ts";
import { interimOmp13, OMP_13_OPTIONS } from "./omp-13.ts";

const OPTIONS = ["threshold", "closeBelow", ...OMP_13_OPTIONS];

/**
 * An example, which no authority has adopted: Interim OMP-13, cut when the western biomass is below `threshold` of its
 * maximum. That is where penguin mortality starts to rise (Robinson 2013, section 5.6.1). The TAC falls in a straight
 * line, to nothing at `closeBelow`. Other options are those of OMP-13.
 */
export const westernThreshold: HarvestRule = (situation, { threshold = 0.25, closeBelow = 0.1, ...options }) => {
  if (!(closeBelow >= 0 && closeBelow < threshold)) {
    throw new DataError("The western threshold rule needs closeBelow to be from 0 up to threshold. Correct them.");
  }
  refuseOtherOptions("The western threshold rule", options, OPTIONS);
  const index = situation.westernSurvey / situation.westernMaximum!;
  return interimOmp13(situation, options) * Math.max(0, Math.min(1, (index - closeBelow) / (threshold - closeBelow)));
};
