// Penguin projections (Robinson 2013, section 5.3): no oiling, and the mean fitted reproduction.

import { compileFunction, type Kernel } from "../../numerics/autodiff/compile.ts";
import { mul, type Scalar } from "../../numerics/autodiff/scalar.ts";
import { lastOf } from "../../numerics/once.ts";
import { randomStream } from "../../numerics/random.ts";
import { range } from "../../numerics/summaries.ts";
import { advanceYear } from "../population/dynamics.ts";
import { effectSd, naturalMortality, sardineMortality } from "../population/mortality.ts";
import type { ProjectionStart } from "./start.ts";

/** `ar1` makes good and bad years come in runs. `immigration` replays the fitted immigration from the first year. */
export type Variant = "base" | "ar1" | "immigration";

/** For each year, a value for each trajectory. */
export type Paths = readonly Float64Array[];

/**
 * The entry of a list that a trajectory uses. Neighbours share an entry, so that sections of the trajectories use
 * separate runs of the list, and their spread includes the list's own Monte Carlo error.
 */
export const entryFor = (trajectory: number, trajectories: number, entries: number): number =>
  Math.floor((trajectory * entries) / trajectories);

/** Standard normal x. Projections that share a seed share these, which pairs them. */
export const mortalityNoise = /* @__PURE__ */ lastOf(
  (seed: string, firstYear: number, lastYear: number, draws: number): Paths =>
    range(firstYear, lastYear).map((year) => {
      const random = randomStream(seed, year);
      return new Float64Array(draws).map(() => random.normal());
    }),
);

/** A stationary AR(1) series, still standard normal, from the same shocks. */
export function autocorrelated(noise: Paths, rhos: Float64Array): Paths {
  const series = [noise[0]!];
  for (const shocks of noise.slice(1)) {
    const before = series.at(-1)!;
    const next = new Float64Array(shocks.length);
    for (let draw = 0; draw < next.length; draw++) {
      const rho = rhos[entryFor(draw, next.length, rhos.length)]!;
      next[draw] = rho * before[draw]! + Math.sqrt(1 - rho * rho) * shocks[draw]!;
    }
    series.push(next);
  }
  return series;
}

/** The adult females that a moult count would show, for each year and trajectory. */
export function projectPenguins(
  start: ProjectionStart,
  { westernTonnes, noise, variant = "base" }: { westernTonnes: Paths; noise: Paths; variant?: Variant },
): Paths {
  const { structure, parameters } = start;
  const effects = variant === "ar1" ? autocorrelated(noise, start.autocorrelation) : noise;
  const immigrants = variant === "immigration" ? start.immigrants : [];
  const given = [...westernTonnes, ...effects, ...Object.values(parameters), ...start.numbers, ...immigrants];
  given.push(start.reproduction);
  // What is the same in every trajectory is compiled in.
  const varies = (values: Float64Array): boolean => values.some((value) => value !== values[0]);
  const draws = westernTonnes[0]!.length;
  const perTrajectory = given.filter((values) => values.length === draws && varies(values));
  const perDraw = given.filter((values) => values.length !== draws && varies(values));
  const varying = [...perDraw, ...perTrajectory];

  const kernel = compileFunction(varying.length, (inputs) => {
    const input = (values: Float64Array): Scalar => inputs[varying.indexOf(values)] ?? values[0]!;
    const value = (name: string): Scalar => input(parameters[name]!);
    let numbers = start.numbers.map(input);
    return westernTonnes.map((tonnes, i) => {
      const f = sardineMortality(mul(input(tonnes), 1 / start.indexScale), value, structure);
      const effect = mul(effectSd(f, value("sigma_tilde"), structure), input(effects[i]!));
      const rates = {
        mortality: naturalMortality(f, effect, structure),
        reproduction: input(start.reproduction),
        immigrants: immigrants[i] && input(immigrants[i]),
      };
      const { moulters, next } = advanceYear(numbers, rates, structure);
      numbers = next;
      return moulters;
    });
  });
  return runTrajectories(kernel, { perDraw, perTrajectory, trajectories: draws });
}

/** Each output of a kernel, for each trajectory. Its inputs are the posterior draw's values and then the trajectory's own. */
export function runTrajectories(
  { inputs, outputs, run }: Kernel,
  { perDraw, perTrajectory, trajectories }: { perDraw: Paths; perTrajectory: Paths; trajectories: number },
): Paths {
  const results = Array.from(outputs, () => new Float64Array(trajectories));
  for (let t = 0; t < trajectories; t++) {
    const draw = entryFor(t, trajectories, perDraw[0]?.length ?? 0);
    for (let k = 0; k < perDraw.length; k++) inputs[k] = perDraw[k]![draw]!;
    for (let k = 0; k < perTrajectory.length; k++) inputs[perDraw.length + k] = perTrajectory[k]![t]!;
    run();
    for (let k = 0; k < results.length; k++) results[k]![t] = outputs[k]!;
  }
  return results;
}
