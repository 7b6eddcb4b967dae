// The colony's next years, set beside any counts of them that the fit did not see.
import { quantiles } from "../../numerics/summaries.ts";
import { lastYearOf } from "../population/lead/fit.ts";
import { colonyNoise, type Futures, normalPaths, type ProjectableColony, projectColony } from "./colony.ts";
import { entryFor, type Paths } from "./penguins.ts";
import { autoregressivePrey } from "./prey.ts";
import { monteCarloError, type ProjectionSummary, pairedInterval, summariseProjection } from "./statistics.ts";

export interface ForecastYear {
  /** What a count would show, with its error: of `pairs`, or of adult females in `moult`. `survival` has no such error. */
  series: "pairs" | "moult" | "survival";
  year: number;
  median: number;
  q5: number;
  q10: number;
  q90: number;
  q95: number;
  counted: number | null;
  /** The share of the trajectories that are below what was counted. */
  shareBelow: number | null;
  preySurveyed: boolean;
}

export interface Forecast {
  colony: string;
  lastFitted: number;
  years: ForecastYear[];
  /** The last forecast year over the first, with no error of counting: pairs if they were fitted, otherwise moulters. */
  change: { series: "pairs" | "moult"; ratio: number; lower: number; upper: number; mcse: number };
  decline: Pick<ProjectionSummary, "declineProbability" | "declineMcse">;
  converged: boolean;
}

export interface LaterData {
  /** Scaled as in the fit. */
  prey: ReadonlyMap<number, number>;
  pairs: ReadonlyMap<number, number>;
  moult: ReadonlyMap<number, { females: number; cv: number }>;
}

export function forecastColony(
  fit: ProjectableColony & { faults: readonly string[] },
  later: LaterData,
  futures: Futures & { gain: "continues" | "stops" },
): Forecast {
  const { draws, data, assumptions } = fit;
  const first = lastYearOf(fit) + 1;
  const prey = autoregressivePrey(fit, futures, later.prey);
  const paths = projectColony(fit, { prey, noise: colonyNoise(fit, futures), gain: futures.gain });

  const counted = (truth: Paths, name: string, variance: (year: number, sigma: number) => number): Paths => {
    const sigmas = draws[name];
    if (!sigmas) return [];
    return normalPaths(fit, futures, name).map((errors, i) =>
      errors.map((error, t) => {
        const sd = Math.sqrt(variance(first + i, sigmas[entryFor(t, errors.length, sigmas.length)]!));
        return truth[i]![t]! * Math.exp(sd * error);
      }),
    );
  };
  const lastCv = data.years.findLast(({ moult }) => moult)?.moult?.cv ?? 0;
  const moultVariance = (year: number, sigma: number): number =>
    (later.moult.get(year)?.cv ?? lastCv) ** 2 + assumptions.extraMoultCv ** 2 + sigma * sigma;
  const rows = (
    series: ForecastYear["series"],
    of: Paths,
    seen: (year: number) => number | undefined,
  ): ForecastYear[] =>
    of.map((values, i) => {
      const year = first + i;
      const [q5, q10, median, q90, q95] = quantiles(values, [0.05, 0.1, 0.5, 0.9, 0.95]);
      const count = seen(year) ?? null;
      const shareBelow = count === null ? null : values.filter((value) => value < count).length / values.length;
      return {
        series,
        year,
        median,
        q5,
        q10,
        q90,
        q95,
        counted: count,
        shareBelow,
        preySurveyed: later.prey.has(year),
      };
    });

  const series = paths.pairs.length > 0 ? "pairs" : "moult";
  const numbers = series === "pairs" ? paths.pairs : paths.moulters;
  const summary = summariseProjection([numbers[0]!, numbers.at(-1)!], first, [1])[0]!;
  const { ratio, declineProbability, declineMcse } = summary;
  return {
    colony: data.colony,
    lastFitted: first - 1,
    years: [
      ...rows(
        "pairs",
        counted(paths.pairs, "sigma_count", (_, sigma) => sigma * sigma),
        (year) => later.pairs.get(year),
      ),
      ...rows("moult", counted(paths.moulters, "sigma_add", moultVariance), (year) => later.moult.get(year)?.females),
      ...rows("survival", paths.survival, () => undefined),
    ],
    change: { series, ratio, ...pairedInterval(numbers.at(-1)!, numbers[0]!), mcse: monteCarloError(summary) },
    decline: { declineProbability, declineMcse },
    converged: fit.faults.length === 0,
  };
}
