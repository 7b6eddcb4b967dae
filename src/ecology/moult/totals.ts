import { median } from "../../numerics/summaries.ts";
import { groupBy } from "../group-by.ts";
import type { Visit } from "./curve.ts";
import { doubtsAbout } from "./doubts.ts";
import { CURVE_PARAMETERS, type CurveSettings, fitSeason, type SeasonFit } from "./fit-season.ts";
import { interpolatedBirdDays } from "./linear.ts";
import { dateOfSeason, dayOfSeason, type Plumage, plumages, seasonLength, seasonOf } from "./season.ts";

export interface MoultCount {
  date: string;
  colony: string;
  adults: number | null;
  juveniles: number | null;
  /** Why the count is left out, if it is. */
  exclude: string | null;
  /** Known to be simulated. A file can hold both kinds. */
  simulated: boolean;
}

export interface MoultSettings extends CurveSettings {
  /** `MM-DD`. A season whose counts stop before this is still in progress. */
  finishedBy: string;
  longGapDays: number;
}

/** The counts of one plumage at one colony in one season. */
export interface SeasonCounts {
  colony: string;
  season: number;
  plumage: Plumage;
  visits: Visit[];
  simulated: boolean;
}

export interface SeasonEstimate extends SeasonCounts {
  finished: boolean;
  /** Null when the counts cannot support a curve. */
  fit: SeasonFit | null;
  linearTotal: number;
  doubts: string[];
}

export interface MoultTotal extends SeasonEstimate {
  total: number | null;
  cv: number | null;
}

/** Excluded and missing counts are left out. */
export function bySeason(counts: readonly MoultCount[]): SeasonCounts[] {
  const used = counts.filter(({ exclude }) => exclude === null).toSorted((a, b) => (a.date < b.date ? -1 : 1));
  return groupBy(used, ({ colony }) => colony)
    .flatMap((atColony) => groupBy(atColony, ({ date }) => seasonOf(date)))
    .flatMap((rows) => {
      const { colony, date: first } = rows[0]!;
      const season = seasonOf(first);
      return plumages.flatMap((plumage) => {
        const visits = rows.flatMap(({ date, adults, juveniles }) => {
          const count = plumage === "adult" ? adults : juveniles;
          return count === null ? [] : [{ day: dayOfSeason(season, date), count }];
        });
        const simulated = rows.some((row) => row.simulated);
        return visits.length > 0 ? [{ colony, season, plumage, visits, simulated }] : [];
      });
    });
}

export function estimateSeason(counts: SeasonCounts, settings: MoultSettings): SeasonEstimate {
  const { season, visits } = counts;
  const length = seasonLength(season);
  const finished = visits.at(-1)!.day >= dayOfSeason(season, dateOfSeason(season, settings.finishedBy));
  const linearTotal = interpolatedBirdDays(visits, length) / settings.sheddingDays;
  const unfitted = (why: string): SeasonEstimate => ({ ...counts, finished, linearTotal, fit: null, doubts: [why] });
  if (visits.length <= CURVE_PARAMETERS) {
    return unfitted(`too few counts (${visits.length}) for six parameters, so there is no total`);
  }
  if (linearTotal === 0) return unfitted("every count is zero, so there is no curve");
  const fit = fitSeason(visits, length, settings);
  return { ...counts, finished, linearTotal, fit, doubts: doubtsAbout(season, visits, fit, settings.longGapDays) };
}

/**
 * Equation 2.8: each Poisson CV is scaled by the median dispersion of its colony and plumage. Seasons in progress
 * stay out of that median, so that counts arriving through a season move no earlier result.
 */
export function withCvs(estimates: readonly SeasonEstimate[]): MoultTotal[] {
  return estimates.map((estimate) => {
    const { colony, plumage, fit, linearTotal } = estimate;
    const dispersions = estimates
      .filter((other) => other.colony === colony && other.plumage === plumage && other.finished)
      .flatMap((other) => other.fit?.dispersion ?? []);
    const cv = fit?.poissonCv != null && dispersions.length > 0 ? fit.poissonCv * median(dispersions) : null;
    const doubts = fit && cv === null ? [...estimate.doubts, "its CV cannot be estimated"] : estimate.doubts;
    const noneSeen = linearTotal === 0 && estimate.visits.length > CURVE_PARAMETERS;
    return { ...estimate, total: fit?.total ?? (noneSeen ? 0 : null), cv, doubts };
  });
}
