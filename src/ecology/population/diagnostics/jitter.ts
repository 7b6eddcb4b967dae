import { asNumber } from "../../../numerics/autodiff/scalar.ts";
import { verdictOn } from "../../../numerics/model/fit.ts";
import type { Verdict } from "../../../numerics/optimise/verdict.ts";
import type { Random } from "../../../numerics/random.ts";
import { fromUnbounded, toUnbounded } from "../../../numerics/sample/unconstrain.ts";
import type { PopulationData } from "../data.ts";
import { compilePopulation, type FitSettings, findMode } from "../mode.ts";

export interface JitterRun {
  objective: number;
  verdict: Verdict;
  parameters: { name: string; start: number; estimate: number }[];
}

export interface Jitter {
  baseObjective: number;
  runs: (JitterRun & { outcome: "same" | "lower" | "higher" | "not converged" })[];
}

/** Two fits whose objectives are this close are taken to have found one optimum. */
const SAME_OBJECTIVE = 0.01;

/** Fits from the ordinary starting values, each moved by normal noise: on the logit scale of its bounds, or its own for an effect. */
export function jitteredFit(data: PopulationData, settings: FitSettings, sd: number, random: Random): JitterRun {
  const compiled = compilePopulation(data, settings);
  // A start at which oil kills more birds than there are is drawn again, a little nearer.
  const draw = (spread: number): Float64Array => {
    const start = Float64Array.from(compiled.free, (parameter) => {
      const noise = spread * random.normal();
      if (parameter.random) return parameter.start + noise / 2;
      return asNumber(fromUnbounded(toUnbounded(parameter.start, parameter) + noise, parameter)[0]);
    });
    return Number.isFinite(compiled.value(start)) || spread < 1e-3 ? start : draw(0.95 * spread);
  };
  const start = draw(sd);
  const minimum = findMode(compiled, data, settings, start);
  const parameters = compiled.free.flatMap(({ name, random }, i) =>
    random ? [] : [{ name, start: start[i]!, estimate: minimum.x[i]! }],
  );
  return { objective: minimum.value, verdict: verdictOn(compiled, minimum), parameters };
}

/** A lower objective counts even if that run did not converge: it still shows that the fit is not the best. */
export function compareJitter(baseObjective: number, runs: readonly JitterRun[]): Jitter {
  const outcomeOf = ({ objective, verdict }: JitterRun): Jitter["runs"][number]["outcome"] => {
    if (objective < baseObjective - SAME_OBJECTIVE) return "lower";
    if (!verdict.converged) return "not converged";
    return objective > baseObjective + SAME_OBJECTIVE ? "higher" : "same";
  };
  return { baseObjective, runs: runs.map((run) => ({ ...run, outcome: outcomeOf(run) })) };
}
