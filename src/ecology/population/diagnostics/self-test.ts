import { asNumber } from "../../../numerics/autodiff/scalar.ts";
import { estimatedParameters, lookupAt } from "../../../numerics/model/fit.ts";
import type { Random } from "../../../numerics/random.ts";
import { mean, range, standardDeviation, total } from "../../../numerics/summaries.ts";
import { type MArrays, mArrays } from "../../tags/m-array.ts";
import type { PopulationData } from "../data.ts";
import { type PopulationFit, tagRatesAt } from "../fit.ts";
import { moultSd } from "../model.ts";

/**
 * New histories for the same first releases. Birds move in groups of about ĉ that share their fate, which gives the
 * variance that dividing the likelihood by ĉ assumes.
 */
function simulateTags(fit: PopulationFit, { firstYear, firstReleases }: MArrays, random: Random): MArrays {
  const { logSurvival, resighting, transience } = tagRatesAt(fit)!;
  const occasions = range(firstYear, firstYear + firstReleases.length);
  const histories = firstReleases.flatMap((row, release) => {
    const groups = Math.ceil(total(row) / Math.max(fit.structure.tagOverdispersion, 1));
    return range(1, groups).map(() => {
      let alive = random.uniform() < Math.exp(-asNumber(transience[release]!));
      const digits = occasions.map((_, k) => {
        if (k <= release) return k === release;
        alive &&= random.uniform() < Math.exp(asNumber(logSurvival[k - 1]!));
        return alive && random.uniform() < asNumber(resighting[k - 1]!);
      });
      return { history: digits.map(Number).join(""), count: total(row) / groups };
    });
  });
  return mArrays({ occasions, histories }, { from: firstYear, to: occasions.at(-1)! });
}

/** Simulated observations of the fitted population. Its annual effects are kept, so its states are the truth. */
export function simulateData(fit: PopulationFit, random: Random): PopulationData {
  const { data, structure, annual } = fit;
  const value = lookupAt(fit);
  const observe = (expected: number, sd: number): number => expected * Math.exp(sd * random.normal());
  const years = data.years.map((year, y) => ({
    ...year,
    females: observe(annual[y]!.moulters, asNumber(moultSd(year.cv, structure, value))),
    juvenileProportion: year.juvenileProportion && observe(annual[y]!.juvenileProportion, structure.juvenileSd),
  }));
  return { ...data, years, tags: data.tags && simulateTags(fit, data.tags, random) };
}

export interface Recovered {
  quantity: string;
  estimate: number;
  se: number | null;
}

/** The estimated parameters, survivals and numbers of a fit. */
export function recoveredFrom({ parameters, annual }: PopulationFit): Recovered[] {
  return [
    ...estimatedParameters({ parameters }).map(({ name, estimate, se }) => ({ quantity: name, estimate, se })),
    ...annual.map(({ year, survival, survivalSe }) => ({
      quantity: `survival_${year}`,
      estimate: survival,
      se: survivalSe,
    })),
    ...annual.map(({ year, moulters, moultersSe }) => ({
      quantity: `moulters_${year}`,
      estimate: moulters,
      se: moultersSe,
    })),
  ];
}

export interface Recovery {
  quantity: string;
  truth: number;
  replicates: number;
  bias: number;
  biasMcse: number;
  rmse: number;
  /** The replicates that gave an interval: one that ends on a bound does not. */
  intervals: number;
  /** The share of those whose estimate ± 1.96 standard errors holds the truth. */
  coverage: number;
  coverageMcse: number;
}

export function summariseRecovery(
  truths: readonly Recovered[],
  replicates: readonly (readonly Recovered[])[],
): Recovery[] {
  return truths.map(({ quantity, estimate: truth }) => {
    const own = replicates.flatMap((replicate) => replicate.find((it) => it.quantity === quantity) ?? []);
    const errors = own.map(({ estimate }) => estimate - truth);
    const covered = own.flatMap(({ estimate, se }) =>
      se === null ? [] : [Number(Math.abs(estimate - truth) <= 1.96 * se)],
    );
    const coverage = mean(covered);
    return {
      quantity,
      truth,
      replicates: own.length,
      bias: mean(errors),
      biasMcse: standardDeviation(errors) / Math.sqrt(own.length),
      rmse: Math.sqrt(mean(errors.map((error) => error ** 2))),
      intervals: covered.length,
      coverage,
      coverageMcse: Math.sqrt((coverage * (1 - coverage)) / covered.length),
    };
  });
}
