// The model of Plagányi and Butterworth (2007) as a study states it, and one case of it with its data attached.
import type { YearSpan } from "../years.ts";
import type { YearValue } from "./series.ts";

/** What an area's counts can measure. Each is also a result of the model. */
export const observables = ["moulters", "breeders", "juvenileShare"] as const;
export type Observable = (typeof observables)[number];

export const observableNames: Record<Observable, string> = {
  moulters: "moulters",
  breeders: "breeders",
  juvenileShare: "juvenile_share",
};

export interface Spill {
  year: number;
  femalesKilled: number;
  /** Multiplies the survival of birds aged one. */
  youngSurviving: number;
}

interface AreaHistory {
  name: string;
  firstYear: number;
  /** A new colony starts with this many mature females, and has no density dependence. */
  founders?: number;
  /** Adult survival is multiplied by Z from this year on. */
  survivalFallsIn?: number;
  spills: Spill[];
}

/** Its data are named here, as series of the input tables. */
export interface AreaSettings extends AreaHistory, Partial<Record<Observable, string>> {
  chicksPerPair: string;
  prey?: string;
}

export interface Area extends AreaHistory {
  observed: Record<Observable, YearValue[]>;
  chicksPerPair: YearValue[];
  /** Empty unless the case uses it. */
  prey: YearValue[];
}

/** Birds that move as they turn three. Each destination takes a share of what the ones before it leave. */
export interface Movement {
  name: string;
  from: string;
  to: string[];
  years?: YearSpan;
}

export interface Biology {
  /** The share mature at ages 2, 3, … The last age is a plus group. */
  maturity: number[];
  /** K over an area's initial number. */
  capacityFactor: number;
}

export interface Options {
  fledging: "observed" | "maximum" | "prey";
  /** Lognormal noise on chicks per pair, in each area and year. */
  fledgingSd?: number;
  /** Adds this area's observed chicks per pair to the likelihood. */
  fitFledging?: { area: string; without: number[] };
  /** Below which prey level the share that breeds falls: never, an estimate, the median, or the maximum. */
  breeding: "all" | "threshold" | "median" | "linear";
  maturityFromPrey?: { ages: number[]; most: number };
  /** σ of the yearly effects on adult mortality. */
  survivalSd?: number;
}

export interface Case extends Options {
  areas?: string[];
  lastYear?: number;
  fixed: Record<string, number>;
  start: Record<string, number>;
}

export interface Structure extends Biology {
  areas: AreaSettings[];
  movements: Movement[];
  projectionYears: number;
}

/** All that one fit depends on. */
export interface Problem extends Biology, Options, Pick<Case, "fixed" | "start"> {
  areas: Area[];
  movements: Movement[];
  firstYear: number;
  lastYear: number;
  projectTo: number;
}
