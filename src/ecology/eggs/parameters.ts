// The parameters of Shannon and Crawford (1999), Table 1. Class 1 is this year's fledglings, and class 6 is aged 5+.

/** Each parameter's name in a table. All but the clutch size are proportions. */
export const parameterNames = {
  clutchSize: "clutch_size",
  clutchLoss: "clutch_loss",
  broodLoss: "brood_loss",
  relayAfterClutchLoss: "relay_after_clutch_loss",
  relayAfterBroodLoss: "relay_after_brood_loss",
  relayAfterSuccess: "relay_after_success",
  eggSurvival: "egg_survival",
  chickSurvival: "chick_survival",
  adultSurvival: "adult_survival",
  breedingProportion: "breeding_proportion",
  mature2: "mature_class_2",
  mature3: "mature_class_3",
  mature4: "mature_class_4",
  mature5: "mature_class_5",
  mature6: "mature_class_6",
} as const;

export type Drawn = keyof typeof parameterNames;
export const drawnKeys = Object.keys(parameterNames) as Drawn[];

export type Vitals = Record<Drawn | "firstYearSurvival", number>;
export type Quarters = [number, number, number, number];

export interface BreedingParameters {
  distributions: Record<Drawn, { mean: number; sd: number }>;
  /** The share of first clutches laid in each quarter. */
  firstClutches: Quarters;
}

/** What every parameter set shares. */
export interface Laying {
  firstClutches: Quarters;
  /** A removal that a quarter cannot supply is forgone. */
  capRemovals: boolean;
  /** The share of pairs that fledge a chick, 1 − CL − BL, is kept from going below zero. */
  floorSuccess: boolean;
}

/** The sets that one sampler kept, by column. */
export interface ParameterSets {
  sampler: string;
  sdMultiplier: number;
  laying: Laying;
  meanAdultSurvival: number;
  /** How many were drawn to keep these. */
  drawn: number;
  columns: Record<keyof Vitals, Float64Array>;
}

export const sizeOf = ({ columns }: ParameterSets): number => columns.clutchSize.length;

/** A set whose every parameter comes from the row that `row` gives next. A literal keeps the simulations fast. */
export function vitalsFrom({ columns }: ParameterSets, row: () => number): Vitals {
  return {
    clutchSize: columns.clutchSize[row()]!,
    clutchLoss: columns.clutchLoss[row()]!,
    broodLoss: columns.broodLoss[row()]!,
    relayAfterClutchLoss: columns.relayAfterClutchLoss[row()]!,
    relayAfterBroodLoss: columns.relayAfterBroodLoss[row()]!,
    relayAfterSuccess: columns.relayAfterSuccess[row()]!,
    eggSurvival: columns.eggSurvival[row()]!,
    chickSurvival: columns.chickSurvival[row()]!,
    adultSurvival: columns.adultSurvival[row()]!,
    breedingProportion: columns.breedingProportion[row()]!,
    mature2: columns.mature2[row()]!,
    mature3: columns.mature3[row()]!,
    mature4: columns.mature4[row()]!,
    mature5: columns.mature5[row()]!,
    mature6: columns.mature6[row()]!,
    firstYearSurvival: columns.firstYearSurvival[row()]!,
  };
}

export function eachSet(sets: ParameterSets): Vitals[] {
  return Array.from({ length: sizeOf(sets) }, (_, i) => vitalsFrom(sets, () => i));
}
