// Penguin projections (Robinson 2013, section 5.3): no oiling, and the mean fitted reproduction.

import { compileFunction } from "../../numerics/autodiff/compile.ts";
import { mul, type Scalar } from "../../numerics/autodiff/scalar.ts";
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
export function mortalityNoise(seed: string, firstYear: number, lastYear: number, draws: number): Paths {
  return range(firstYear, lastYear).map((year) => {
    const random = randomStream(seed, year);
    return new Float64Array(draws).map(() => random.normal());
  });
}

/** A stationary AR(1) series, still standard normal, from the same shocks. */
export function autocorrelated(noise: Paths, rhos: Float64Array): Paths {
  const series = [noise[0]!];
  for (const shocks of noise.slice(1)) {
    const before = series.at(-1)!;
    series.push(
      shocks.map((shock, draw) => {
        const rho = rhos[entryFor(draw, shocks.length, rhos.length)]!;
        return rho * before[draw]! + Math.sqrt(1 - rho ** 2) * shock;
      }),
    );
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
  const varying = given.filter((values) => values.some((value) => value !== values[0]));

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

  const draws = westernTonnes[0]!.length;
  const moulters = westernTonnes.map(() => new Float64Array(draws));
  const { inputs, outputs } = kernel;
  for (let draw = 0; draw < draws; draw++) {
    for (let i = 0; i < varying.length; i++) {
      const values = varying[i]!;
      inputs[i] = values[values.length === draws ? draw : entryFor(draw, draws, values.length)]!;
    }
    kernel.run();
    for (let i = 0; i < moulters.length; i++) moulters[i]![draw] = outputs[i]!;
  }
  return moulters;
}
