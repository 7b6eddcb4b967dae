import type { ChainStatistics } from "../../../numerics/sample/chain.ts";
import type { DrawSummary } from "../../../numerics/sample/convergence.ts";
import type { ColonyProblem } from "./parameters.ts";
import type { SeriesCheck } from "./predictive.ts";

/** The posterior of the population model. */
export interface ColonyFit extends ColonyProblem {
  /**
   * Chain after chain: each parameter on its natural scale, and what a projection starts from. That is
   * `final_females_<age>` on 1 January after the last year, `drift_mean` and `drift_variance` then, and `last_prey`.
   */
  draws: Record<string, Float64Array>;
  /** The parameters, `survival_at_<B>`, and each year's `survival_`, `reproduction_`, `mature_` and unsurveyed `prey_`. */
  summaries: (DrawSummary & { name: string })[];
  /** The adult females that a moult count would show in each year: the median, and the 10% and 90% points. */
  moulters: { year: number; median: number; lower: number; upper: number }[];
  chains: ChainStatistics[];
  checks: SeriesCheck[];
  /** Why it is not to be trusted. It has converged if there is nothing here. */
  faults: string[];
}

export const lastYearOf = ({ data }: Pick<ColonyFit, "data">): number => data.years.at(-1)!.year;

/** What must be said wherever the numbers of a fit that did not converge appear. */
export const NOT_CONVERGED = "The fit did not converge. Do not rely on it.";

/** A series whose predictive p is below this is one that the model cannot explain. */
const MISFIT = 0.01;

export const misfitsOf = ({ checks }: Pick<ColonyFit, "checks">): string[] =>
  checks.filter(({ p }) => p < MISFIT).map(({ series }) => series);
