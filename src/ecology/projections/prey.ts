// Future prey for the population model, on the scale of its fit.
import { randomStream } from "../../numerics/random.ts";
import { DataError } from "../data-error.ts";
import { lastYearOf } from "../population/lead/fit.ts";
import { spanLabel, within, type YearSpan } from "../years.ts";
import { type Futures, normalPaths, type ProjectableColony } from "./colony.ts";
import { entryFor, type Paths } from "./penguins.ts";

/**
 * The years in which a fit and another series both have prey, in the prey's own unit. Later prey are divided by the fit's
 * scale, which is right only if these are `alike`.
 */
export function sharedPrey(
  { data }: Pick<ProjectableColony, "data">,
  series: ReadonlyMap<number, number>,
): { year: number; fitted: number; given: number; alike: boolean }[] {
  return data.years.flatMap(({ year, prey }) => {
    const given = series.get(year);
    if (!prey || !given) return [];
    const fitted = prey * data.preyScale;
    return [{ year, fitted: +fitted.toPrecision(6), given, alike: Math.abs(fitted / given - 1) <= 0.01 }];
  });
}

/**
 * The fitted AR(1), carried on. A year in `surveyed` takes its value, which must be scaled, and a year before a survey is
 * drawn given that survey too. A fit that had no prey gets no paths.
 */
export function autoregressivePrey(
  fit: ProjectableColony,
  futures: Futures,
  surveyed: ReadonlyMap<number, number> = new Map(),
): Paths {
  const { last_prey: last, prey_median: medians, rho_prey: rhos, sigma_prey: sigmas } = fit.draws;
  if (!last) return [];
  const drawOf = (t: number): number => entryFor(t, futures.trajectories, last.length);
  let before: Float64Array = new Float64Array(futures.trajectories).map((_, t) => last[drawOf(t)]!);
  return normalPaths(fit, futures, "prey").map((shocks, i) => {
    const year = lastYearOf(fit) + 1 + i;
    const next = Math.min(...[...surveyed.keys()].filter((it) => it >= year));
    before = shocks.map((shock, t) => {
      if (next === year) return surveyed.get(year)!;
      const draw = drawOf(t);
      const [usual, rho] = [medians![draw]!, rhos![draw]!];
      let mean = rho * Math.log(before[t]! / usual);
      let variance = 1 - rho * rho;
      if (next < Infinity) {
        const reach = rho ** (next - year);
        const gain = (variance * reach) / (variance * reach * reach + 1 - reach * reach);
        mean += gain * (Math.log(surveyed.get(next)! / usual) - reach * mean);
        variance *= 1 - gain * reach;
      }
      return usual * Math.exp(mean + sigmas![draw]! * Math.sqrt(variance) * shock);
    });
    return before;
  });
}

/** Each year of each trajectory takes one of the fit's surveys in `span`. */
export function resampledPrey(fit: ProjectableColony, { years, trajectories, seed }: Futures, span: YearSpan): Paths {
  const levels = fit.data.years.flatMap(({ year, prey }) => (within(year, span) && prey !== null ? [prey] : []));
  if (levels.length === 0) throw new DataError(`The fit has no prey survey in ${spanLabel(span)}. Choose other years.`);
  return Array.from({ length: years }, (_, i) => {
    const random = randomStream(seed, "resampled prey", lastYearOf(fit) + 1 + i);
    return new Float64Array(trajectories).map(() => random.pick(levels));
  });
}
