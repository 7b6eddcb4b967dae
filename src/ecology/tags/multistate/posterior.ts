import type { Random } from "../../../numerics/random.ts";
import { type ChainSettings, type ChainStatistics, runChain } from "../../../numerics/sample/chain.ts";
import { type DrawSummary, summariseDraws } from "../../../numerics/sample/convergence.ts";
import { type PosteriorLimits, posteriorFaults } from "../../../numerics/sample/posterior.ts";
import { Density } from "./density.ts";
import { type Flag, flagger } from "./flags.ts";
import { Likelihood } from "./likelihood.ts";
import type { Extensions, MArray } from "./m-array.ts";
import { type Rate, Rates, rateName } from "./rates.ts";

export interface RateChain {
  statistics: ChainStatistics;
  /** All the draws of the first rate, then those of the second, and so on. */
  draws: Float64Array;
}

export interface RateSummary extends Rate, DrawSummary {
  flag: Flag;
}

/** The plain mean of the yearly survivals that have no flag. */
export interface Average extends DrawSummary {
  parameter: "phi_ad" | "phi_jv";
  /** Null for all colonies together. */
  colony: string | null;
  years: number[];
}

export interface MultistateFit {
  colonies: string[];
  years: number[];
  birds: number;
  extensions: Extensions;
  rates: RateSummary[];
  averages: Average[];
  chains: ChainStatistics[];
  /** Why the posterior is not to be trusted, each as a clause. */
  faults: string[];
  converged: boolean;
}

/** Chains start this far apart on the sampler's scale. */
const FIRST_SCALE = 0.3;

export function sampleRates(mArray: MArray, settings: ChainSettings, random: Random): RateChain {
  const density = new Density(new Likelihood(mArray));
  const n = density.dimension;
  const draws = new Float64Array(density.likelihood.rates.list.length * settings.draws);
  let draw = 0;
  const keep = (x: Float64Array): void => {
    const rates = density.ratesAt(x);
    for (let k = 0; k < rates.length; k++) draws[k * settings.draws + draw] = rates[k]!;
    draw++;
  };
  const metric = new Float64Array(n).fill(FIRST_SCALE);
  const statistics = runChain(density, { centre: density.start(), metric }, { ...settings, random, keep });
  return { statistics, draws };
}

/** For each rate of the model, its draws in each chain. */
export function drawsByRate(mArray: MArray, chains: readonly RateChain[]): (Rate & { draws: Float64Array[] })[] {
  const { list } = new Rates(mArray);
  const length = chains[0]!.draws.length / list.length;
  return (
    list
      .map((rate, k) => ({ ...rate, draws: chains.map(({ draws }) => draws.subarray(k * length, (k + 1) * length)) }))
      // At a lone colony every bird stays.
      .filter(({ to }) => to === null || mArray.colonies.length > 1)
  );
}

function meanOf(rates: readonly { draws: Float64Array[] }[]): Float64Array[] {
  return rates[0]!.draws.map((chain, c) =>
    chain.map((_, i) => rates.reduce((sum, { draws }) => sum + draws[c]![i]!, 0) / rates.length),
  );
}

export function poolRates(
  mArray: MArray,
  chains: readonly RateChain[],
  { birds, limits }: { birds: number; limits: PosteriorLimits },
): MultistateFit {
  const { colonies, years, extensions } = mArray;
  const flagOf = flagger(mArray);
  const drawn = drawsByRate(mArray, chains);
  const rates = drawn.map(({ draws, ...rate }): RateSummary => {
    const summary = summariseDraws(draws);
    return { ...rate, ...summary, flag: flagOf(rate, summary.sd) };
  });
  const averages = (["phi_ad", "phi_jv"] as const).flatMap((parameter) =>
    [null, ...(colonies.length > 1 ? colonies : [])].flatMap((colony): Average[] => {
      const used = drawn.filter(
        (rate, k) => rate.parameter === parameter && rate.colony === (colony ?? rate.colony) && !rates[k]!.flag,
      );
      const spanned = years.filter((year) => used.some((rate) => rate.year === year));
      return used.length > 0 ? [{ parameter, colony, years: spanned, ...summariseDraws(meanOf(used)) }] : [];
    }),
  );
  const faults = posteriorFaults(
    rates.map((rate) => ({ ...rate, name: rateName(rate) })),
    chains,
    limits,
  );
  const statistics = chains.map((chain) => chain.statistics);
  return { colonies, years, birds, extensions, rates, averages, chains: statistics, faults, converged: !faults.length };
}
