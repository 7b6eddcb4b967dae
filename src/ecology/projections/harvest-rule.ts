/** What managers know when they set a year's catch. Biomass and catches are in thousands of tonnes. */
export interface HarvestSituation {
  /** The year of the catch. */
  year: number;
  /** Last November's surveyed biomass, and the part of it that lay in the penguins' region. */
  survey: number;
  westernSurvey: number;
  /** The most that any real survey has found there. Projections always give it. */
  westernMaximum?: number;
  lastTac: number;
}

/** Gives the total allowable catch. `options` are the numbers that the config sets beside the rule. */
export type HarvestRule = (situation: HarvestSituation, options: Readonly<Record<string, number>>) => number;

/** The name of the comparator, which every projection includes. */
export const NO_FISHING = "none";
