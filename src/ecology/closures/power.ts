// How long an experiment must run in which two colonies take turns to be closed to fishing.
import chiSquareQuantile from "@stdlib/stats-base-dists-chisquare-quantile";
import { tTestPower } from "../../numerics/power.ts";
import type { CatchRegression, FitName } from "../catches/regressions.ts";

export interface ExperimentDesign {
  /** The years of each closure. */
  closureYears: number;
  alpha: number;
  power: number;
  /** The search stops here. */
  mostYears: number;
}

interface Analysis {
  /** Closed minus open, the same at both colonies, on the scale of the regression. */
  effect: number;
  sd: number;
  /** Each year has an effect of its own (model A), or one slope on biomass stands for them (models B). */
  yearEffects: boolean;
}

export interface ClosurePower extends FitName {
  effect: number;
  df: number;
  /** On the residual degrees of freedom, with its 95% limits. */
  sd: [lower: number, estimate: number, upper: number];
  /** For each of those. Infinite if `mostYears` are not enough. */
  years: [lower: number, estimate: number, upper: number];
}

/**
 * Only the difference between the colonies in each year bears on the effect. It has variance 2σ², and moves by twice
 * the effect when the closure changes sides, so with n₁ and n₂ years on each side the estimate has variance
 * σ²(1/n₁ + 1/n₂)/2. The two models differ only in their degrees of freedom.
 */
export function experimentPower(
  years: number,
  { effect, sd, yearEffects }: Analysis,
  { closureYears, alpha }: Pick<ExperimentDesign, "closureYears" | "alpha">,
): number {
  const cycle = 2 * closureYears;
  const first = closureYears * Math.floor(years / cycle) + Math.min(years % cycle, closureYears);
  const se = sd * Math.sqrt((1 / first + 1 / (years - first)) / 2);
  return tTestPower(effect / se, yearEffects ? years - 2 : 2 * years - 4, alpha);
}

/** Power rises with each year, so the least that is enough is found by halving. */
export function yearsNeeded(analysis: Analysis, design: ExperimentDesign): number {
  const enough = (years: number): boolean => experimentPower(years, analysis, design) >= design.power;
  if (!enough(design.mostYears)) return Number.POSITIVE_INFINITY;
  // Nothing is learnt until the closure has changed sides and a degree of freedom is left.
  let [short, long] = [Math.max(design.closureYears, 2), design.mostYears];
  while (long - short > 1) {
    const middle = Math.floor((short + long) / 2);
    if (enough(middle)) long = middle;
    else short = middle;
  }
  return long;
}

export function closurePower(
  fit: CatchRegression,
  effects: readonly number[],
  design: ExperimentDesign,
): ClosurePower[] {
  if (!fit.estimable || fit.withheld || fit.rss === 0) return [];
  const { analysis, response, region, model, species, radiusNmi, rss, df } = fit;
  const sd = [chiSquareQuantile(0.975, df), df, chiSquareQuantile(0.025, df)].map((by) => Math.sqrt(rss / by));
  return effects.map((effect) => {
    const years = sd.map((value) => yearsNeeded({ effect, sd: value, yearEffects: model === "A" }, design));
    return { analysis, response, region, model, species, radiusNmi, effect, df, sd, years } as ClosurePower;
  });
}
