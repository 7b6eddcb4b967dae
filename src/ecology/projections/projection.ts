import type { CatchStatistics } from "./catches.ts";
import { NO_FISHING } from "./harvest-rule.ts";
import type { ScenarioRun } from "./scenario.ts";
import type { Estimate, Interval } from "./statistics.ts";

/** One fit under one scenario, to one horizon. */
export interface Projection extends Omit<ScenarioRun, "sectionRatios" | "ends"> {
  fit: string;
  /** Absent for the thesis's model. The population model has no σ̃, which is then NaN. */
  model?: "population";
  /** Whether each trajectory starts from a posterior draw. */
  fromPosterior: boolean;
  distribution: string;
  rule: string;
  /** The ρ of variant `ar1`; of a posterior, the median. */
  autocorrelation?: number;
  mcse: number;
  /** The base variant at the fit's own σ̃ has an interval too. */
  toNoFishing: Estimate & Partial<Interval>;
  catches?: CatchStatistics;
  draws: number;
  /** Of the random effects on mortality. */
  seed: string;
  sardineSource: string;
  /** Why the sardine futures do not suit the surveys, if they do not. */
  sardineDoubt?: string;
  converged: boolean;
  origin: string;
}

type Scenario = Pick<Projection, "fit" | "variant" | "sigmaTilde" | "ownSigma" | "distribution" | "rule" | "horizon">;

/** The same scenario without fishing. */
export function comparatorOf<T extends Scenario>(fished: T, among: readonly T[]): T {
  const shared = ["fit", "variant", "sigmaTilde", "ownSigma", "distribution", "horizon"] as const;
  return among.find((it) => it.rule === NO_FISHING && shared.every((field) => Object.is(it[field], fished[field])))!;
}

/** The base variant of each fit at its own σ̃ and the main horizon, which is listed first. */
export function mainProjections(projections: readonly Projection[]): Projection[] {
  return projections.filter((it) => it.variant === "base" && it.ownSigma && it.horizon === projections[0]!.horizon);
}
