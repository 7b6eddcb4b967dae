import { asNumber, type Scalar, sum } from "../../numerics/autodiff/scalar.ts";
import { lookupAt } from "../../numerics/model/fit.ts";
import { advanceYear, initialNumbers } from "./dynamics.ts";
import type { PopulationFit } from "./fit.ts";

/**
 * The moulters of each fitted year, had no bird immigrated (Figure 4.14 of Robinson 2013). Birth and death rates stay
 * as fitted, so a spill kills the same share of the smaller colony, and not the same number.
 */
export function moultersWithoutImmigration(fit: PopulationFit): number[] {
  const { annual, data, structure } = fit;
  const value = lookupAt(fit);
  let fitted: Scalar[] = initialNumbers(value("ln_n0"), value("lambda"), structure);
  let closed = fitted;
  return annual.map(({ mortality, reproduction, immigrants }, i) => {
    const { spills } = data.years[i]!;
    const share = asNumber(sum(closed)) / asNumber(sum(fitted));
    const smaller = spills.map((spill) => ({ ...spill, femalesKilled: share * spill.femalesKilled }));
    const outcome = advanceYear(closed, { mortality, reproduction, spills: smaller }, structure);
    closed = outcome.next;
    fitted = advanceYear(fitted, { mortality, reproduction, immigrants, spills }, structure).next;
    return asNumber(outcome.moulters);
  });
}
