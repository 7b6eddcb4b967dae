// The numbers that Shannon and Crawford (1999) print, from one sampler's results and from their own arithmetic.
import { asNumber, normalCdf } from "../../numerics/autodiff/scalar.ts";
import { DataError } from "../data-error.ts";
import type { ComputedCell } from "../reproduction/computed.ts";
import type { HarvestResult } from "./harvest.ts";
import { type Simulated, statistics } from "./monte-carlo.ts";
import { firstOiled, type OilingResult, type ScenarioResult } from "./oiling.ts";
import type { Reconstructions, SampledSets } from "./results.ts";

function cell(quantity: string, { value, mcse }: Simulated, unit = 1): ComputedCell {
  return { quantity, value: value * unit, mcse: Number.isFinite(mcse) ? mcse * unit : undefined };
}

export function ofSampler<T extends { sampler: string }>(results: readonly T[], sampler: string): T {
  const found = results.find((it) => it.sampler === sampler);
  if (found) return found;
  throw new DataError(`There is no sampler "${sampler}". Use one of: ${results.map((it) => it.sampler).join(", ")}.`);
}

export function survivalCells({ firstYearSurvival: { mean, sd } }: SampledSets): ComputedCell[] {
  return [cell("first_year_survival_mean", mean), cell("first_year_survival_sd", sd)];
}

export function harvestCells({ seasons, search, sustainableRate }: HarvestResult, compared: string[]): ComputedCell[] {
  const ranked = compared
    .map((name) => {
      const found = seasons.find(({ season }) => season === name);
      if (!found) throw new DataError(`There is no season "${name}". Correct the setting seasons.`);
      return found;
    })
    .sort((a, b) => a.birds.value - b.birds.value);
  const [worst, best, lightest] = [ranked[0]!, ranked.at(-1)!, search[1]!];
  return [
    cell("season_highest_birds_ratio", best.birds),
    cell("season_highest_pairs_ratio", best.pairs),
    cell("season_lowest_birds_ratio", worst.birds),
    cell("season_lowest_pairs_ratio", worst.pairs),
    ...best.shares.map((share, i) => cell(`best_share_q${i + 1}_percent`, share, 100)),
    cell(`birds_after_${100 * lightest.rate}_percent_harvest_percent`, lightest.birds, 100),
    { quantity: "sustainable_harvest_rate", value: sustainableRate },
  ];
}

export function reconstructionCells(all: Reconstructions, sampler: string): ComputedCell[] {
  const { ofNaturalProduction, ofAllEggs, summaries } = ofSampler(all.bySampler, sampler);
  const cells = statistics.flatMap((statistic) => [
    cell(`harvest_of_natural_production_${statistic}`, ofNaturalProduction[statistic]),
    cell(`harvest_of_all_eggs_${statistic}`, ofAllEggs[statistic]),
    ...summaries.flatMap(({ year, birds, pairs }) => [
      cell(`birds_${year}_${statistic}`, birds[statistic]),
      cell(`birds_${year}_${statistic}_millions`, birds[statistic], 1e-6),
      cell(`pairs_${year}_${statistic}_millions`, pairs[statistic], 1e-6),
    ]),
  ]);
  if (!all.harvests.standIn) return cells;
  const given = [all.firstYear, all.lastYear].map((year) => `pairs_${year}_mean_millions`);
  return cells.map((it) => ({ ...it, unproven: given.includes(it.quantity) ? "calibrated" : "stand-in" }));
}

/** In each record, the keys are the names of printed cells and the values are scenarios. */
export interface OilingCells {
  percentLeft: Record<string, string>;
  gain: Record<string, [better: string, worse: string]>;
  crossingYear: Record<string, string>;
  yearsToCrossing: Record<string, string>;
  percentKilled: Record<string, string>;
}

export function oilingCells({ scenarios }: OilingResult, wanted: OilingCells): ComputedCell[] {
  const named = (name: string): ScenarioResult => {
    const found = scenarios.find((it) => it.name === name);
    if (!found) throw new DataError(`There is no scenario "${name}". Correct the setting oiling.`);
    return found;
  };
  const left = (name: string): Simulated => named(name).annual.at(-1)!.ratio;
  const crossings = (names: Record<string, string>, since: (scenario: ScenarioResult) => number): ComputedCell[] =>
    Object.entries(names).flatMap(([quantity, name]) => {
      const { crossing } = named(name);
      return crossing ? cell(quantity, { ...crossing, value: crossing.value - since(named(name)) }) : [];
    });
  return [
    ...Object.entries(wanted.percentLeft).map(([quantity, name]) => cell(quantity, left(name), 100)),
    ...Object.entries(wanted.gain).map(([quantity, names]) => {
      const [better, worse] = [left(names[0]), left(names[1])];
      // The two share their draws and move together, so this error is an upper bound.
      return cell(quantity, { value: better.value - worse.value, mcse: Math.hypot(better.mcse, worse.mcse) }, 100);
    }),
    ...crossings(wanted.crossingYear, () => 0),
    ...crossings(wanted.yearsToCrossing, firstOiled),
    ...Object.entries(wanted.percentKilled).map(([quantity, name]) => {
      const { oiled, returned } = named(name).events[0]!;
      return { quantity, value: 100 * oiled * (1 - returned) };
    }),
  ];
}

/** Figures that the paper quotes and then works with. */
export interface Quoted {
  firstPairs: number;
  firstBirds: number;
  recent: { year: number; birds: number };
  /** Nests with eggs or chicks in a disturbed colony: at first, a day later and a week later. */
  nests: [number, number, number];
  truncation: number;
}

export function arithmeticCells(
  { firstPairs, firstBirds, recent, nests, truncation }: Quoted,
  firstYear: number,
): ComputedCell[] {
  const values = {
    [`breeding_adults_${firstYear}_millions`]: 2e-6 * firstPairs,
    [`decrease_${firstYear}_to_${recent.year}_percent`]: 100 * (1 - recent.birds / firstBirds),
    one_day_disturbance_percent: 100 * (1 - nests[1] / nests[0]),
    one_week_disturbance_percent: 100 * (1 - nests[2] / nests[0]),
    [`normal_within_${truncation}_sd_percent`]: 100 * (1 - 2 * asNumber(normalCdf(-truncation))),
  };
  return Object.entries(values).map(([quantity, value]) => ({ quantity, value, note: "arithmetic on printed values" }));
}
