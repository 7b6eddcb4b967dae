import { range } from "../../numerics/summaries.ts";
import { shareLeft } from "./colony.ts";
import { fledglingsPerPair, harvestOf, layEggs, UNDISTURBED } from "./laying.ts";
import { meanOf, type Simulated } from "./monte-carlo.ts";
import { eachSet, type Laying, type ParameterSets, type Quarters, type Vitals } from "./parameters.ts";

/** Fixed quarterly shares, or as much as possible in one quarter and the rest in another. Quarters count from 1. */
export interface Season {
  name: string;
  shares?: Quarters;
  first?: { quarter: number; rest: number };
}

export interface HarvestOutcome {
  season: string;
  /** The share of natural egg production that is asked for, and that is taken. */
  rate: number;
  taken: Simulated;
  /** Means over the sets: the share asked of each quarter, and final over initial numbers. */
  shares: Simulated[];
  birds: Simulated;
  pairs: Simulated;
}

export interface HarvestChoices {
  years: number;
  rate: number;
  seasons: Season[];
  sustainable: { shares: Quarters; step: number };
}

export interface HarvestResult {
  sampler: string;
  years: number;
  seasons: HarvestOutcome[];
  /** Rising rates, up to the first at which the colony falls. */
  search: HarvestOutcome[];
  sustainableRate: number;
}

/** 0, step, 2·step, … up to 1, without the rounding noise of the products. */
export function ratesBy(step: number): number[] {
  return range(0, Math.floor(1 / step + 1e-9)).map((i) => Number((i * step).toPrecision(12)));
}

function sharesOf({ shares, first }: Season, rate: number, vitals: Vitals, laying: Laying): Quarters {
  if (shares) return shares;
  const { quarter, rest } = first!;
  const byQuarter: number[] = [];
  const { laid } = layEggs(vitals, laying, UNDISTURBED, byQuarter);
  const supplied = Math.min(Math.max(byQuarter[quarter - 1]! / (rate * laid), 0), 1);
  return [1, 2, 3, 4].map((it) => (it === quarter ? supplied : it === rest ? 1 - supplied : 0)) as Quarters;
}

function outcomeOf(
  sets: readonly Vitals[],
  laying: Laying,
  season: Season,
  rate: number,
  years: number,
): HarvestOutcome {
  const each = sets.map((vitals) => {
    const natural = layEggs(vitals, laying);
    const shares = sharesOf(season, rate, vitals, laying);
    const eggs = layEggs(vitals, laying, harvestOf(rate * natural.laid, shares));
    return {
      shares,
      taken: eggs.taken / natural.laid,
      left: shareLeft(vitals, fledglingsPerPair(vitals, eggs), years),
    };
  });
  return {
    season: season.name,
    rate,
    taken: meanOf(each.map(({ taken }) => taken)),
    shares: range(0, 3).map((i) =>
      season.shares ? { value: season.shares[i]!, mcse: 0 } : meanOf(each.map(({ shares }) => shares[i]!)),
    ),
    birds: meanOf(each.map(({ left }) => left.birds)),
    pairs: meanOf(each.map(({ left }) => left.pairs)),
  };
}

/** An unharvested colony is steady only to within rounding. */
const STEADY = 1 - 1e-9;

export function compareHarvests(
  sample: ParameterSets,
  { years, rate, seasons, sustainable }: HarvestChoices,
): HarvestResult {
  const sets = eachSet(sample);
  const search: HarvestOutcome[] = [];
  for (const tried of ratesBy(sustainable.step)) {
    search.push(outcomeOf(sets, sample.laying, { name: "search", shares: sustainable.shares }, tried, years));
    if (search.at(-1)!.birds.value < STEADY) break;
  }
  return {
    sampler: sample.sampler,
    years,
    seasons: seasons.map((season) => outcomeOf(sets, sample.laying, season, rate, years)),
    search,
    sustainableRate: search.findLast(({ birds }) => birds.value >= STEADY)!.rate,
  };
}
