import { groupBy } from "../../numerics/group-by.ts";
import { median } from "../../numerics/summaries.ts";
import type { Visit } from "./curve.ts";
import { doubtsAbout, parametersInWords, runaway } from "./doubts.ts";
import { type Components, type CurveSettings, fitSeason, parametersOf, type SeasonFit } from "./fit-season.ts";
import { interpolatedBirdDays } from "./linear.ts";
import { chooseByQaic, LEAST_SEASONS, overdispersion, priorsFrom } from "./refinements.ts";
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
  /** With "qaic", each season has the number that quasi-AIC prefers. */
  components: Components | "qaic";
  /** Priors on the peaks and widths, from the colony's other seasons. */
  priors: boolean;
}

/** The counts of one plumage at one colony in one season. */
export interface SeasonCounts {
  colony: string;
  season: number;
  plumage: Plumage;
  visits: Visit[];
  simulated: boolean;
}

/** What a season's own counts give, before anything is taken from other seasons. */
export interface SeasonCandidates extends SeasonCounts {
  finished: boolean;
  linearTotal: number;
  /** One for each number of components that the settings allow and the counts can support, the simplest first. */
  fits: SeasonFit[];
}

export interface MoultTotal extends Omit<SeasonCandidates, "fits"> {
  /** Null when the counts cannot support a curve. */
  fit: SeasonFit | null;
  doubts: string[];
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

const allowed = ({ components }: MoultSettings): Components[] => (components === "qaic" ? [1, 2] : [components]);

export function fitCandidates(counts: SeasonCounts, settings: MoultSettings): SeasonCandidates {
  const { season, visits } = counts;
  const length = seasonLength(season);
  const finished = visits.at(-1)!.day >= dayOfSeason(season, dateOfSeason(season, settings.finishedBy));
  const linearTotal = interpolatedBirdDays(visits, length) / settings.sheddingDays;
  const fits = allowed(settings)
    .filter((components) => linearTotal > 0 && visits.length > parametersOf(components))
    .map((components) => fitSeason(visits, length, settings, { components }));
  return { ...counts, finished, linearTotal, fits };
}

/**
 * Each season's total, in the light of the others of its colony and plumage. Seasons in progress inform no other, so
 * that counts arriving through a season move no earlier result.
 */
export function totalsFrom(seasons: readonly SeasonCandidates[], settings: MoultSettings): MoultTotal[] {
  const peersOf = <T extends Omit<SeasonCandidates, "fits">>({ colony, plumage }: T, among: readonly T[]): T[] =>
    among.filter((other) => other.colony === colony && other.plumage === plumage && other.finished);
  const estimates = seasons.map((season) => estimate(season, peersOf(season, seasons), settings));
  return estimates.map((season) => {
    // Equation 2.8: each Poisson CV is scaled by the median dispersion.
    const dispersions = peersOf(season, estimates).flatMap((other) => other.fit?.dispersion ?? []);
    const { fit, doubts } = season;
    const cv = fit?.poissonCv != null && dispersions.length > 0 ? fit.poissonCv * median(dispersions) : null;
    return { ...season, cv, doubts: fit && cv === null ? [...doubts, "its CV cannot be estimated"] : doubts };
  });
}

function estimate(
  candidates: SeasonCandidates,
  peers: readonly SeasonCandidates[],
  settings: MoultSettings,
): Omit<MoultTotal, "cv"> {
  const { fits, ...own } = candidates;
  const { season, visits } = own;
  const [simplest] = allowed(settings) as [Components];
  if (visits.length <= parametersOf(simplest)) {
    return {
      ...own,
      fit: null,
      total: null,
      doubts: [`too few counts (${visits.length}) for ${parametersInWords(simplest)}, so there is no total`],
    };
  }
  if (fits.length === 0) return { ...own, fit: null, total: 0, doubts: ["every count is zero, so there is no curve"] };

  const fullest = (among: readonly SeasonCandidates[]): SeasonFit[] => among.flatMap((it) => it.fits.slice(-1));
  const cHat = overdispersion(fullest(peers)) ?? overdispersion(fits.slice(-1)) ?? 1;
  const sound = fits.filter((it) => !runaway(season, visits, it));
  let fit = chooseByQaic(sound.length > 0 ? sound : fits, cHat);
  const doubts: string[] = [];
  if (settings.priors) {
    const { components } = fit;
    const others = peers
      .filter((other) => other !== candidates)
      .flatMap((other) =>
        other.fits.filter(
          (it) =>
            it.components === components &&
            doubtsAbout(other.season, other.visits, it, settings.longGapDays).length === 0,
        ),
      );
    if (others.length < LEAST_SEASONS)
      doubts.push(`it has no priors, which need ${LEAST_SEASONS} other seasons with sound fits`);
    else
      fit = fitSeason(visits, seasonLength(season), settings, {
        components,
        priors: { pulses: priorsFrom(others), cHat },
      });
  }
  const fault = runaway(season, visits, fit);
  if (fault) return { ...own, fit: null, total: null, doubts: [fault] };
  return {
    ...own,
    fit,
    total: fit.total,
    doubts: [...doubtsAbout(season, visits, fit, settings.longGapDays), ...doubts],
  };
}
