import { range, total } from "../../numerics/summaries.ts";
import { sameName, warnOfNearMisses } from "../colony.ts";
import { DataError, type Warn } from "../data-error.ts";
import { seasonLabel } from "../moult/season.ts";
import type { MoultSeries } from "../moult/series.ts";
import { type BiomassIndex, type SeriesName, surveySeries } from "../surveys/indices.ts";
import type { EncounterHistories } from "../tags/histories.ts";
import { type MArrays, mArrays, mArraysUpTo, resightings } from "../tags/m-array.ts";
import { listYears, within, type YearSpan } from "../years.ts";
import type { OilSpill } from "./dynamics.ts";

export interface ColonySpill extends OilSpill {
  year: number;
  colony: string;
}

export interface ModelYear {
  year: number;
  /** Half the adults that moulted in the season that starts in this year. */
  females: number;
  cv: number;
  juvenileProportion: number | null;
  /** B: sardine in the same year's survey. */
  index: number;
  sardine: Surveyed;
  anchovy: Surveyed | null;
  spills: OilSpill[];
}

export interface Surveyed {
  tonnes: number;
  /** The index scale of an assessment that ends in this year. */
  scaleSoFar: number;
}

/** Exactly what a fit uses, so that rows which it does not use leave it cached. */
export interface PopulationData {
  colony: string;
  years: ModelYear[];
  sardine: SeriesName;
  /** The tonnes at which the index is 1. */
  indexScale: number;
  tags: MArrays | null;
}

export interface DataSources {
  series: MoultSeries;
  indices: readonly BiomassIndex[];
  spills: readonly ColonySpill[];
  histories?: EncounterHistories;
}

export interface DataSettings {
  sardine: SeriesName;
  /** Needed only if anchovy drive reproduction. A year may lack it. */
  anchovy?: SeriesName;
  firstYear?: number;
  /** Without it, the last year that has both a finished season and a survey. */
  lastYear?: number;
  /** Without it, the series' maximum. */
  indexScale?: number;
}

/** The model needs a season and a survey in every year, so it ends at the first gap. */
function unbrokenYears(
  { colony, seasons, unusable }: MoultSeries,
  surveys: ReadonlyMap<number, number>,
  { sardine, firstYear, lastYear }: DataSettings,
  warn: Warn,
): YearSpan {
  const counted = (year: number): boolean => seasons.some(({ season }) => season === year);
  const complete = (year: number): boolean => counted(year) && surveys.has(year);
  const wanted = range(firstYear ?? seasons[0]?.season ?? 1, lastYear ?? seasons.at(-1)?.season ?? 0);
  const from = wanted.find((year) => complete(year) && complete(year + 1) && year < wanted.at(-1)!);
  if (from === undefined) {
    throw new DataError(
      `The fit needs two years or more in a row that have both a moult season at ${colony} and a survey. Add them.`,
    );
  }
  const gap = wanted.find((year) => year > from && !complete(year));
  const to = gap === undefined ? wanted.at(-1)! : gap - 1;
  const lackIn = (year: number): string =>
    counted(year)
      ? `the ${sardine.survey} survey of ${year} is missing for ${sardine.species} in region ${sardine.region}`
      : `season ${seasonLabel(year)} at ${colony} is missing (${unusable.find(({ season }) => season === year)?.reason ?? "it has no counts and no listed total"})`;
  if (from > wanted[0]!) warn(`The thesis's model starts in ${from}: ${lackIn(from - 1)}, and it cannot cross a gap.`);
  if (gap !== undefined) {
    const waiting = lastYear === undefined && gap > Math.max(...surveys.keys());
    for (const year of waiting ? wanted.filter((it) => it >= gap && counted(it)) : [])
      warn(`Season ${seasonLabel(year)} is left out: there is no ${sardine.survey} survey of ${year} yet.`);
    if (!waiting) {
      warn(
        `The thesis's model ends in ${to}: ${lackIn(gap)}, and it cannot cross a gap. ` +
          `Add its ${counted(gap) ? "strata" : "counts"}, or set firstYear: ${gap + 1} to fit the years after it.`,
      );
    }
  }
  return { from, to };
}

export function assembleData(
  { series, indices, spills, histories }: DataSources,
  settings: DataSettings,
  warn: Warn,
): PopulationData {
  const { colony, seasons } = series;
  const { sardine } = settings;
  const surveys = surveySeries(indices, sardine);
  const indexScale = settings.indexScale ?? Math.max(...surveys.values());
  const { from: first, to: last } = unbrokenYears(series, surveys, settings, warn);

  const anchovy = settings.anchovy && surveySeries(indices, settings.anchovy);
  const spillColonies = spills.map((spill) => spill.colony);
  warnOfNearMisses(colony, spillColonies, "the oil spills", warn);
  const years = range(first, last).map((year): ModelYear => {
    const moult = seasons.find(({ season }) => season === year)!;
    const tonnes = surveys.get(year)!;
    if (!moult.juvenileProportion)
      warn(`Season ${seasonLabel(year)} has no juveniles on record, so only its adults are fitted.`);
    return {
      year,
      females: moult.adults / 2,
      cv: moult.adultsCv,
      juvenileProportion: moult.juvenileProportion || null,
      index: tonnes / indexScale,
      sardine: { tonnes, scaleSoFar: settings.indexScale ?? maximumUpTo(year, surveys) },
      anchovy: anchovy?.has(year) ? { tonnes: anchovy.get(year)!, scaleSoFar: maximumUpTo(year, anchovy) } : null,
      spills: spills
        .filter((spill) => spill.year === year && sameName(spill.colony, colony))
        .map(({ femalesKilled, chicksKilled, month }) => ({ femalesKilled, chicksKilled, month })),
    };
  });
  return { colony, years, sardine, indexScale, tags: histories ? tagsWithin(histories, first, last, warn) : null };
}

function maximumUpTo(last: number, series: ReadonlyMap<number, number>): number {
  return Math.max(...[...series].flatMap(([year, tonnes]) => (year <= last ? [tonnes] : [])));
}

/** The data without anything from after `lastYear`: no later season, survey, tag occasion or record biomass. */
export function dataUpTo(data: PopulationData, lastYear: number): PopulationData {
  const years = data.years.filter(({ year }) => year <= lastYear);
  const indexScale = years.at(-1)!.sardine.scaleSoFar;
  const tags = data.tags && mArraysUpTo(data.tags, lastYear);
  return {
    ...data,
    indexScale,
    years: years.map((year) => ({ ...year, index: year.sardine.tonnes / indexScale })),
    tags: tags && total(resightings(tags)) > 0 ? tags : null,
  };
}

function tagsWithin(histories: EncounterHistories, firstYear: number, lastYear: number, warn: Warn): MArrays | null {
  const { occasions } = histories;
  const used = (k: number): boolean => histories.histories.some(({ history }) => history[k] === "1");
  const withRecords = occasions.filter((_, k) => used(k));
  const covered = withRecords.filter((year) => within(year, { from: firstYear, to: lastYear + 1 }));
  const outside = withRecords.filter((year) => !covered.includes(year));
  if (outside.length > 0) {
    warn(
      `The tag records of ${listYears(outside)} are left out: the model's survival covers ${firstYear} to ${lastYear + 1}.`,
    );
  }
  if (covered.length < 2) return null;
  const arrays = mArrays(histories, { from: covered[0]!, to: covered.at(-1)! });
  const seen = resightings(arrays);
  const idle = seen.flatMap((count, i) => (count === 0 ? [arrays.firstYear + i + 1] : []));
  if (idle.length > 0) warn(`No bird was re-sighted in ${listYears(idle)}, so re-sighting is held at zero there.`);
  return total(seen) > 0 ? arrays : null;
}
