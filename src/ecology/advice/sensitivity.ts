// The model fitted and projected again under other assumptions (Robinson 2013, section 5.5).

import type { PopulationData } from "../population/data.ts";
import { attempt, type Refit } from "../population/diagnostics/refit.ts";
import { fitPopulation } from "../population/fit.ts";
import type { FitSettings } from "../population/mode.ts";
import type { RuleOutcome } from "../projections/scenario.ts";

export interface SensitivityFit extends Refit {
  name: string;
  /** The base objective minus this one, so that a better fit is positive, as in Table 5.2. */
  improvement: number | null;
  /** Another ĉ rescales the tag likelihood, so the objectives cannot be compared. */
  comparable: boolean;
}

export interface Sensitivity extends Omit<SensitivityFit, "fit"> {
  /** Empty if there is no fit. */
  outcomes: RuleOutcome[];
  horizon: number;
}

export const BASE_CASE = "base";

/** `oiling` multiplies the adults and the chicks that each spill killed. */
export function refitWith(data: PopulationData, settings: FitSettings, oiling = 1): Refit {
  const years = data.years.map((year) => ({
    ...year,
    spills: year.spills.map(({ femalesKilled, chicksKilled, month }) => ({
      femalesKilled: oiling * femalesKilled,
      chicksKilled: Math.min(1, oiling * chicksKilled),
      month,
    })),
  }));
  return attempt(() => fitPopulation({ ...data, years }, settings));
}
