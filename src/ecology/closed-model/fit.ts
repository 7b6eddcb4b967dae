import { asNumber } from "../../numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../numerics/model/compiled-model.ts";
import { describeFit, lowestMinimum, type ModelFit, verdictOn } from "../../numerics/model/fit.ts";
import { DataError } from "../data-error.ts";
import type { PopulationData } from "../population/data.ts";
import { type ClosedSettings, closedModel } from "./model.ts";

export interface ClosedFit extends ModelFit {
  data: PopulationData;
  settings: ClosedSettings;
  /** The other minima that the starts led to, best first, each with its μ of survival. */
  rivals: { objective: number; slope: number }[];
}

/** The objective can have one minimum in which survival follows the fish and another in which it does not. */
const STARTING_SLOPES = [0, 0.5, 1, 2];
/** Objectives closer than this belong to one minimum. */
const SAME_MINIMUM = 1e-4;

/** The lowest joint mode of the parameters and the annual effects. */
export function fitClosedModel(data: PopulationData, settings: ClosedSettings): ClosedFit {
  const compiled = new CompiledModel(closedModel(data, settings));
  const [best, ...others] = STARTING_SLOPES.map((slope) =>
    Float64Array.from(closedModel(data, settings, slope).parameters, ({ start }) => start),
  )
    .map((start) => lowestMinimum(compiled, [start]))
    .filter(({ value }) => Number.isFinite(value))
    .sort((a, b) => a.value - b.value);
  if (best === undefined) {
    throw new DataError(
      "At its starting values the closed model has no likelihood. Check that no oil spill kills more birds than " +
        "there are, and check the bounds on the rates in the config.",
    );
  }
  const rivals = others
    .filter((minimum, i) => minimum.value - (others[i - 1] ?? best).value > SAME_MINIMUM)
    .filter((minimum) => verdictOn(compiled, minimum).converged)
    .map(({ value, x }) => ({ objective: value, slope: asNumber(compiled.evaluate(x).derived!.mu_survival!) }));
  return { ...describeFit(compiled, best), data, settings, rivals };
}
