import { DataError } from "../../src/ecology/data-error.ts";
import type { HarvestRule } from "../../src/ecology/projections/harvest-rule.ts";
import { interimOmp13 } from "./omp-13.ts";

/**
 * An example, which no authority has adopted: Interim OMP-13, cut when the western biomass is below `threshold` of its
 * maximum. That is where penguin mortality starts to rise (Robinson 2013, section 5.6.1). The TAC falls in a straight
 * line, to nothing at `closeBelow`. Other options are those of OMP-13.
 */
export const westernThreshold: HarvestRule = (situation, { threshold = 0.25, closeBelow = 0.1, ...options }) => {
  if (!(closeBelow >= 0 && closeBelow < threshold)) {
    throw new DataError("The western threshold rule needs closeBelow to be from 0 up to threshold. Correct them.");
  }
  for (const option in options) {
    if (option !== "secondHalfShare")
      throw new DataError(`It has no option ${option}. Use threshold, closeBelow or secondHalfShare.`);
  }
  const index = situation.westernSurvey / situation.westernMaximum!;
  return interimOmp13(situation, options) * Math.max(0, Math.min(1, (index - closeBelow) / (threshold - closeBelow)));
};
