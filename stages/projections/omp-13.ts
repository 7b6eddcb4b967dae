import { DataError } from "../../src/ecology/data-error.ts";
import type { HarvestRule } from "../../src/ecology/projections/harvest-rule.ts";
import { refuseOtherOptions } from "../../src/ecology/projections/rule-options.ts";

export const OMP_13_OPTIONS = ["secondHalfShare"];

/**
 * The directed sardine TAC of Interim OMP-13 (Robinson 2013, equation 5.1 and the text below it). Under 300 half the
 * TAC waits for the May survey, by a rule that the thesis does not give: `secondHalfShare` of that half is awarded.
 */
export const interimOmp13: HarvestRule = ({ survey, lastTac }, options) => {
  refuseOtherOptions("Interim OMP-13", options, OMP_13_OPTIONS);
  const { secondHalfShare = 1 } = options;
  if (!(secondHalfShare >= 0 && secondHalfShare <= 1))
    throw new DataError(`The option secondHalfShare is ${secondHalfShare}. Give a share from 0 to 1.`);
  if (survey <= 75) return 0;
  if (survey <= 300) {
    const full = 90 * ((survey / 300 - 0.25) / 0.75) ** 2;
    return survey < 300 ? (full * (1 + secondHalfShare)) / 2 : full;
  }
  const constrained = Math.max(Math.min(Math.max(0.09 * survey, 90), 500), 0.8 * Math.min(lastTac, 255));
  return survey >= 700 ? constrained : 90 + ((constrained - 90) * (survey - 300)) / 400;
};
