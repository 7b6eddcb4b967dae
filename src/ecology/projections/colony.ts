// Projections of the population model. Each trajectory takes one posterior draw, and there is no oil.
import { compileFunction } from "../../numerics/autodiff/compile.ts";
import { add, div, exp, log, mul, type Scalar, sqrt, square, sub, sum } from "../../numerics/autodiff/scalar.ts";
import { randomStream } from "../../numerics/random.ts";
import { advanceYear } from "../population/dynamics.ts";
import { type ColonyFit, lastYearOf } from "../population/lead/fit.ts";
import { immigrationIn } from "../population/lead/parameters.ts";
import { logPairs, preyMortality, reproductionAt } from "../population/lead/rates.ts";
import { naturalMortality } from "../population/mortality.ts";
import { type Paths, runTrajectories } from "./penguins.ts";

export type ProjectableColony = Pick<ColonyFit, "data" | "assumptions" | "draws">;

/** The projected years start with the one after the fit's last. */
export interface Futures {
  years: number;
  trajectories: number;
  /** Whatever shares a seed shares its random numbers. */
  seed: string;
}

/** A stream for each year keeps the earlier years the same when more are asked for. */
export function normalPaths(fit: Pick<ColonyFit, "data">, { years, trajectories, seed }: Futures, name: string): Paths {
  return Array.from({ length: years }, (_, i) => {
    const random = randomStream(seed, name, lastYearOf(fit) + 1 + i);
    const deviates = new Float64Array(trajectories);
    for (let t = 0; t < trajectories; t++) deviates[t] = random.normal();
    return deviates;
  });
}

/** Standard normal effects. Scenarios that are given the same ones can be compared in pairs. */
export interface ColonyNoise {
  mortality: Paths;
  reproduction: Paths;
  /** Without it, no pairs are projected. */
  drift?: Paths;
}

export function colonyNoise(fit: ProjectableColony, futures: Futures, { pairs = true } = {}): ColonyNoise {
  return {
    mortality: normalPaths(fit, futures, "mortality"),
    reproduction: normalPaths(fit, futures, "reproduction"),
    drift: pairs && fit.draws.share ? normalPaths(fit, futures, "drift") : undefined,
  };
}

export interface ColonyScenario {
  /** B, on the fit's scale. A fit that had no prey ignores it. */
  prey: Paths;
  noise: ColonyNoise;
  /** Multiplies H in every projected year: one factor, or one for each trajectory. */
  reproduction?: number | Float64Array;
  /** Whether the immigration of the fit's last year, if it had any, goes on. By default it stops. */
  gain?: "continues" | "stops";
}

export interface ColonyPaths {
  /** The adult females that a moult count would show. */
  moulters: Paths;
  /** From each year to the next. */
  survival: Paths;
  /** Without the error of a count. Empty if the fit had no pairs, or the noise no drift. */
  pairs: Paths;
}

/** Trajectory t of n uses the posterior draw `entryFor(t, n, draws)`. */
export function projectColony(fit: ProjectableColony, scenario: ColonyScenario): ColonyPaths {
  const { assumptions, draws } = fit;
  const { prey, noise, reproduction: factor = 1, gain = "stops" } = scenario;
  const immigration = gain === "continues" ? immigrationIn(lastYearOf(fit), assumptions) : undefined;
  const perDraw = Object.entries(draws).flatMap(([name, values]) =>
    /^(resighting|transient)_/.test(name) ? [] : [values],
  );
  const perTrajectory = [...prey, ...noise.mortality, ...noise.reproduction, ...(noise.drift ?? [])];
  if (typeof factor !== "number") perTrajectory.push(factor);
  const given = [...perDraw, ...perTrajectory];

  const kernel = compileFunction(given.length, (inputs) => {
    const input = (values: Float64Array): Scalar => inputs[given.indexOf(values)]!;
    const value = (name: string): Scalar => input(draws[name]!);
    const usual = log(div(value("eta"), sub(1, value("eta"))));
    let numbers = Array.from({ length: assumptions.plusGroup }, (_, i) => value(`final_females_${i + 1}`));
    let drift: Scalar = 0;
    return noise.mortality.flatMap((x, i) => {
      const f = preyMortality(draws.beta ? input(prey[i]!) : null, value, assumptions);
      const mortality = naturalMortality(f, mul(value("sigma_m"), input(x)), assumptions);
      const fitted = reproductionAt(add(usual, mul(value("sigma_h"), input(noise.reproduction[i]!))), assumptions);
      const reproduction = mul(fitted, typeof factor === "number" ? factor : input(factor));
      const mature = sum(numbers.slice(assumptions.firstBreedingAge - 1));
      const immigrants = immigration ? value(immigration) : 0;
      const { moulters, logSurvival, next } = advanceYear(
        numbers,
        { mortality, reproduction, immigrants },
        assumptions,
      );
      numbers = next;
      if (!noise.drift) return [moulters, exp(logSurvival)];
      const [rho, shock] = [value("rho_share"), input(noise.drift[i]!)];
      drift =
        i === 0
          ? add(value("drift_mean"), mul(sqrt(value("drift_variance")), shock))
          : add(mul(rho, drift), mul(value("sigma_share"), sqrt(sub(1, square(rho))), shock));
      return [moulters, exp(logSurvival), exp(add(logPairs(mature, mortality, value, assumptions), drift))];
    });
  });

  const results = runTrajectories(kernel, { perDraw, perTrajectory, trajectories: noise.mortality[0]!.length });
  const every = (offset: number): Paths => results.filter((_, k) => k % (noise.drift ? 3 : 2) === offset);
  return { moulters: every(0), survival: every(1), pairs: every(2) };
}
