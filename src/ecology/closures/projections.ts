// What a closure buys: the colony projected twice from the same random numbers, with more chicks surviving in one.
import { median, quantiles, range, standardDeviation } from "../../numerics/summaries.ts";
import { nameKey, sameName } from "../colony.ts";
import { DataError, type Warn } from "../data-error.ts";
import { lastYearOf } from "../population/lead/fit.ts";
import { immigrationIn } from "../population/lead/parameters.ts";
import {
  colonyNoise,
  type Futures,
  normalPaths,
  type ProjectableColony,
  projectColony,
} from "../projections/colony.ts";
import { autoregressivePrey, resampledPrey } from "../projections/prey.ts";
import { SECTIONS } from "../projections/statistics.ts";
import type { YearSpan } from "../years.ts";
import type { ClosureEffect } from "./effects.ts";

export const POOLED = "pooled";
export const AUTOREGRESSION = "autoregression";

/** Closed over open, by which the young of each pair are multiplied. */
export interface ClosureFactor {
  /** `POOLED`, or the key of the colony's name for its own effect. */
  effect: string;
  mean: number;
  sd: number;
  converged: boolean;
}

/** The median of the trajectories with its Monte Carlo error, and their 10% and 90% points. */
export interface Spread {
  median: number;
  lower: number;
  upper: number;
  mcse: number;
}

/** A scenario in which each future year has the prey of one of these years. */
export interface PreyYears extends YearSpan {
  name: string;
}

export interface ClosureYear {
  prey: string;
  gain: "continues" | "stops";
  effect: string;
  year: number;
  /** Breeding pairs. */
  open: Spread;
  closed: Spread;
  /** Of each closed trajectory to its open twin. */
  ratio: Spread;
}

export interface ClosureProjections {
  colony: string;
  response: string;
  firstYear: number;
  reportedYears: number[];
  preyYears: PreyYears[];
  factors: ClosureFactor[];
  /** The first row's prey, gain and effect are the leading scenario. */
  rows: ClosureYear[];
  converged: boolean;
}

/** The pooled effect and then the colony's own, each over the open value that the same model gives this colony. */
export function closureFactors(
  effects: readonly ClosureEffect[],
  { response, colony }: { response: string; colony: string },
  warn: Warn,
): ClosureFactor[] {
  const ofResponse = effects.filter((it) => sameName(it.response, response));
  if (ofResponse.length === 0) {
    const known = [...new Set(effects.map((it) => it.response))].join(", ") || "none";
    throw new DataError(`There is no closure effect on "${response}". Set response to one of those fitted: ${known}.`);
  }
  const factors = ofResponse.flatMap(({ effect, open, pooled, fault }): ClosureFactor[] => {
    const level = open?.find((it) => sameName(it.colony, colony))?.value;
    if (!effect || level === undefined) return [];
    if (!(level > 0)) {
      throw new DataError(
        `In open years, ${response} at ${colony} is not above zero, so it cannot scale the number of young. ` +
          "Set response to a rate, such as chick survival.",
      );
    }
    const [mean, sd] = [1 + effect.estimate / level, effect.se / level];
    if (mean < 3 * sd) warn(`The effect on ${response} is so uncertain that some trajectories have no young at all.`);
    return [{ effect: pooled ? POOLED : nameKey(colony), mean, sd, converged: !fault }];
  });
  if (factors.length > 0) return factors.sort((a, b) => Number(b.effect === POOLED) - Number(a.effect === POOLED));
  const known = ofResponse.filter((it) => it.effect && !it.pooled).map((it) => it.colony);
  throw new DataError(
    `The effect on ${response} is not known at ${colony}, but only at: ${known.join(", ") || "no colony"}. ` +
      "If the closure data name this colony otherwise, map the name with their reader's setting codes.",
  );
}

/** Trajectories run through the posterior's draws in order, so the sections' spread includes the sampler's own error. */
function spreadOf(values: Float64Array): Spread {
  const [lower, middle, upper] = quantiles(values, [0.1, 0.5, 0.9]) as [number, number, number];
  const edge = (k: number): number => Math.floor((k * values.length) / SECTIONS);
  const medians = range(0, SECTIONS - 1).map((k) => median(values.subarray(edge(k), edge(k + 1))));
  return { median: middle, lower, upper, mcse: standardDeviation(medians) / Math.sqrt(SECTIONS) };
}

/** The closure holds in every projected year. Each trajectory draws its factor once. */
export function projectClosure(
  fit: ProjectableColony,
  factors: readonly ClosureFactor[],
  preyYears: readonly PreyYears[],
  futures: Futures,
): ClosureYear[] {
  if (!fit.draws.share) throw new DataError("The fit has no counts of pairs to project. Connect some to its data.");
  const noise = colonyNoise(fit, futures);
  const deviates = normalPaths(fit, { ...futures, years: 1 }, "closure")[0]!;
  const preys = [
    ...preyYears.map(({ name, ...span }) => ({ name, paths: resampledPrey(fit, futures, span) })),
    { name: AUTOREGRESSION, paths: autoregressivePrey(fit, futures) },
  ];
  const gains: ClosureYear["gain"][] = immigrationIn(lastYearOf(fit), fit.assumptions)
    ? ["continues", "stops"]
    : ["stops"];
  return preys.flatMap(({ name, paths: prey }) =>
    gains.flatMap((gain) => {
      const open = projectColony(fit, { prey, noise, gain }).pairs;
      const openSpreads = open.map(spreadOf);
      return factors.flatMap(({ effect, mean, sd }) => {
        const reproduction = deviates.map((deviate) => Math.max(0, mean + sd * deviate));
        return projectColony(fit, { prey, noise, gain, reproduction }).pairs.map((closed, i) => ({
          prey: name,
          gain,
          effect,
          year: lastYearOf(fit) + 1 + i,
          open: openSpreads[i]!,
          closed: spreadOf(closed),
          // Less than one pair counts as one, so that a colony which is gone either way has gained nothing.
          ratio: spreadOf(closed.map((pairs, t) => Math.max(pairs, 1) / Math.max(open[i]![t]!, 1))),
        }));
      });
    }),
  );
}

/** The rows of the last year, one for each scenario. The first leads. */
export const finalRows = ({ rows }: ClosureProjections): ClosureYear[] =>
  rows.filter(({ year }) => year === rows.at(-1)!.year);
