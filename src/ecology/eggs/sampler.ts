import type { Random } from "../../numerics/random.ts";
import { DataError } from "../data-error.ts";
import { steadySurvival } from "./colony.ts";
import { type BreedingParameters, drawnKeys, type Laying, type ParameterSets, vitalsFrom } from "./parameters.ts";

export interface Sampler {
  name: string;
  /** k: each parameter is drawn as mean + k·sd·z. */
  sdMultiplier: number;
}

export interface Sampling extends Omit<Laying, "firstClutches"> {
  sets: number;
  /** z is redrawn beyond this. */
  truncation: number;
  /** A set is kept if the first-year survival that holds its colony steady is in this range. */
  firstYearSurvival: [least: number, most: number];
}

/** A sampler that keeps fewer than one set in this many is stopped. */
const MOST_DRAWS_PER_SET = 1000;
const FAIR_TRIAL = 100_000;

export function drawSets(
  { distributions, firstClutches }: BreedingParameters,
  { name, sdMultiplier }: Sampler,
  { sets: wanted, truncation, firstYearSurvival: [least, most], ...rules }: Sampling,
  random: Random,
): ParameterSets {
  const column = (key: string): [string, Float64Array] => [key, new Float64Array(wanted)];
  const sets: ParameterSets = {
    sampler: name,
    sdMultiplier,
    laying: { firstClutches, ...rules },
    meanAdultSurvival: distributions.adultSurvival.mean,
    drawn: 0,
    columns: Object.fromEntries([...drawnKeys, "firstYearSurvival"].map(column)) as ParameterSets["columns"],
  };
  const deviate = (): number => {
    for (;;) {
      const z = random.normal();
      if (Math.abs(z) <= truncation) return z;
    }
  };
  const draws = drawnKeys.map((key) => ({
    ...distributions[key],
    into: sets.columns[key],
    upper: key === "clutchSize" ? Number.POSITIVE_INFINITY : 1,
  }));

  // Each draw fills the next free row, which is written over unless the set is kept.
  let kept = 0;
  while (kept < wanted) {
    for (const { mean, sd, into, upper } of draws) {
      into[kept] = sd === 0 ? mean : Math.min(Math.max(mean + sdMultiplier * sd * deviate(), 0), upper);
    }
    const survival = steadySurvival(
      vitalsFrom(sets, () => kept),
      sets.laying,
    );
    if (least <= survival && survival <= most) sets.columns.firstYearSurvival[kept++] = survival;
    if (++sets.drawn >= FAIR_TRIAL && kept * MOST_DRAWS_PER_SET < sets.drawn) {
      throw new DataError(
        `The sampler "${name}" kept ${kept} of ${sets.drawn} sets: these parameters cannot hold a colony steady with ` +
          `first-year survival from ${least} to ${most}. Check them, or widen the setting firstYearSurvival.`,
      );
    }
  }
  return sets;
}
