import type { Random } from "../../numerics/random.ts";
import { range } from "../../numerics/summaries.ts";
import { within, type YearSpan } from "../years.ts";
import { Colony } from "./colony.ts";
import { EVENLY, fledglingsPerPair, layEggs } from "./laying.ts";
import { batchesOf, moments, type Simulated, withError } from "./monte-carlo.ts";
import { type Laying, type ParameterSets, sizeOf, type Vitals, vitalsFrom } from "./parameters.ts";

/** Oiling in year t follows that year's breeding, and first shows in the birds of year t + 1. */
export interface OilEvent {
  years: YearSpan;
  /** The share of birds aged two or more that is oiled each year, and the share of those that comes back. */
  oiled: number;
  returned: number;
  /** For each oiled bird, its own included. They may be replaced. */
  clutchesLost: number;
  /** The share of all clutches that searching for oiled birds destroys. */
  searchLoss: number;
}

export interface Scenario {
  name: string;
  events: OilEvent[];
}

export interface OilingChoices {
  /** In classes 2 to 6. */
  initialBirds: number;
  years: number;
  runs: number;
  scenarios: Scenario[];
  /** The scenario that the others' crossing years refer to. */
  comparedWith?: string;
  /** Each year of each run draws every parameter from a set of its own, or one whole set. */
  draws: "separate" | "whole-sets";
  /** Searches cut each quarter's eggs for good, cut the year's fledglings once, or act as a harvest. */
  searchLossCuts: "eggs" | "fledglings" | "harvest";
  /** Returned birds escape natural mortality in the year of their oiling. */
  returnedEscapeMortality: boolean;
}

export interface OilingYear {
  year: number;
  birds: number;
  birdsSd: number;
  /** Mean birds over the mean without oil. */
  ratio: Simulated;
  /** Among runs, each over the same run without oil. */
  ratioSd: number;
}

export interface ScenarioResult extends Scenario {
  annual: OilingYear[];
  /** The first year, once both have begun, in which it is at or below the scenario of comparison. */
  crossing: Simulated | null;
}

export interface OilingResult {
  sampler: string;
  runs: number;
  comparedWith: string | null;
  unoiled: OilingYear[];
  scenarios: ScenarioResult[];
}

export const firstOiled = ({ events }: Scenario): number => Math.min(...events.map(({ years }) => years.from));

function oiledStep(colony: Colony, vitals: Vitals, laying: Laying, event: OilEvent, choices: OilingChoices): void {
  const { oiled, returned, clutchesLost, searchLoss } = event;
  const { searchLossCuts: cuts } = choices;
  const pairs = colony.pairs(vitals);
  const captures = pairs > 0 ? (clutchesLost * vitals.clutchSize * oiled * colony.birds()) / pairs : 0;
  const eggs = layEggs(vitals, laying, {
    eggs: captures,
    shares: EVENLY,
    culled: cuts === "harvest" ? searchLoss : 0,
    abandoned: cuts === "eggs" ? searchLoss : 0,
  });
  const fledglings = fledglingsPerPair(vitals, eggs) * (cuts === "fledglings" ? 1 - searchLoss : 1);
  const survival = vitals.adultSurvival;
  colony.step(
    vitals,
    fledglings,
    survival * (1 - oiled) + oiled * returned * (choices.returnedEscapeMortality ? 1 : survival),
  );
}

/** Birds by scenario, year and run, with the unoiled colony first. All share the same draws, from these rows of sets. */
function simulate(
  sample: ParameterSets,
  [from, to]: [number, number],
  runs: number,
  choices: OilingChoices,
  random: Random,
): Float64Array[][] {
  const { initialBirds, years } = choices;
  const schedules = [[], ...choices.scenarios.map(({ events }) => events)].map((events) =>
    range(0, years).map((year) => events.find((it) => within(year, it.years))),
  );
  const birds = schedules.map((schedule) => schedule.map(() => new Float64Array(runs)));
  const anyRow = (): number => random.integer(from, to - 1);
  for (let run = 0; run < runs; run++) {
    const colonies = schedules.map(() => new Colony(sample.meanAdultSurvival, initialBirds));
    for (let year = 0; year <= years; year++) {
      const row = anyRow();
      const vitals = vitalsFrom(sample, choices.draws === "separate" ? anyRow : () => row);
      const unoiled = fledglingsPerPair(vitals, layEggs(vitals, sample.laying));
      for (let i = 0; i < colonies.length; i++) {
        const colony = colonies[i]!;
        const event = schedules[i]![year];
        birds[i]![year]![run] = colony.birds();
        if (event) oiledStep(colony, vitals, sample.laying, event, choices);
        else colony.step(vitals, unoiled);
      }
    }
  }
  return birds;
}

export function compareOilings(sample: ParameterSets, choices: OilingChoices, random: Random): OilingResult {
  const birds = simulate(sample, [0, sizeOf(sample)], choices.runs, choices, random);
  // Only for the errors: smaller repeats, each on its own sets, so that having only so many sets counts too.
  const pools = batchesOf(sizeOf(sample));
  const batches = batchesOf(choices.runs).map(([from, to], i) =>
    simulate(sample, pools[i % pools.length]!, to - from, choices, random),
  );
  /** By scenario and year: the mean of all runs, and then of each batch. */
  const means = birds.map((byYear, i) =>
    byYear.map((_, year) => [birds, ...batches].map((it) => moments(it[i]![year]!).mean)),
  );
  const estimate = ([whole, ...parts]: number[]): Simulated => withError(whole!, parts);

  const annualOf = (i: number): OilingYear[] =>
    birds[i]!.map((runs, year) => ({
      year,
      birds: means[i]![year]![0]!,
      birdsSd: moments(runs).sd,
      ratio: estimate(means[i]![year]!.map((it, batch) => it / means[0]![year]![batch]!)),
      ratioSd: moments(runs.map((it, run) => it / birds[0]![year]![run]!)).sd,
    }));

  const other = choices.scenarios.findIndex(({ name }) => name === choices.comparedWith);
  const crossingOf = (i: number): Simulated | null => {
    if (other < 0 || other === i) return null;
    const begun = Math.max(firstOiled(choices.scenarios[i]!), firstOiled(choices.scenarios[other]!));
    const found = range(0, batches.length).map(
      (batch) =>
        range(begun + 1, choices.years).find(
          (year) => means[i + 1]![year]![batch]! <= means[other + 1]![year]![batch]!,
        ) ?? Number.NaN,
    );
    return Number.isNaN(found[0]) ? null : estimate(found);
  };

  return {
    sampler: sample.sampler,
    runs: choices.runs,
    comparedWith: choices.comparedWith ?? null,
    unoiled: annualOf(0),
    scenarios: choices.scenarios.map((scenario, i) => ({
      ...scenario,
      annual: annualOf(i + 1),
      crossing: crossingOf(i),
    })),
  };
}
