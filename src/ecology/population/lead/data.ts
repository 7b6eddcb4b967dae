// The series that the population model is fitted to. Each may be absent, and each may have gaps.
import { range, total } from "../../../numerics/summaries.ts";
import { sameName, warnOfNearMisses } from "../../colony.ts";
import { DataError, type Warn } from "../../data-error.ts";
import type { MoultSeries } from "../../moult/series.ts";
import type { SeriesName } from "../../surveys/indices.ts";
import type { EncounterHistories } from "../../tags/histories.ts";
import { type MArrays, mArrays, resightings } from "../../tags/m-array.ts";
import { listYears, within, type YearSpan } from "../../years.ts";
import type { ColonySpill } from "../data.ts";
import type { OilSpill } from "../dynamics.ts";

export interface NestCount {
  year: number;
  colony: string;
  pairs: number | null;
}

export interface PreyIndex {
  year: number;
  index: number | null;
}

/** Adult survival from `year` to the next, as someone has already estimated it. */
export interface SurvivalEstimate {
  year: number;
  colony: string;
  value: number | null;
  se: number | null;
}

export interface ColonyYear {
  year: number;
  /** Half the adults that moulted in the season that starts in this year. */
  moult: { females: number; cv: number } | null;
  juvenileProportion: number | null;
  pairs: number | null;
  survival: { value: number; se: number } | null;
  /** B: the prey over its scale. */
  prey: number | null;
  spills: OilSpill[];
}

export interface TagAssumptions {
  /** ĉ. */
  overdispersion: number;
  /** Each span of release years has its own share of transients, numbered from 2. All other years share number 1. */
  transienceYears: YearSpan[];
}

export interface TagSeries extends TagAssumptions {
  name: string;
  arrays: MArrays;
}

/** Exactly what a fit uses, so that rows which it does not use leave it cached. */
export interface ColonyData {
  colony: string;
  years: ColonyYear[];
  tags: TagSeries[];
  /** The prey, in its own unit, at which B is 1. */
  preyScale: number;
  /** The survey that the prey is, unless it is a user's own index. */
  sardine: SeriesName | null;
}

export interface ColonySources {
  series?: MoultSeries;
  pairs?: readonly NestCount[];
  survival?: readonly SurvivalEstimate[];
  /** By year, in its own unit. */
  prey?: ReadonlyMap<number, number>;
  spills?: readonly ColonySpill[];
  tags?: Readonly<Record<string, EncounterHistories>>;
}

export interface ColonySettings {
  colony?: string;
  sardine?: SeriesName;
  firstYear?: number;
  lastYear?: number;
  holdBack: number;
  preyScale?: number;
  tagSeries: Readonly<Record<string, TagAssumptions>>;
}

/** With fewer years than this a posterior is all prior, and with more a year has been mistyped. */
const [FEWEST_YEARS, MOST_YEARS] = [3, 150];

function colonyOf({ series, pairs = [] }: ColonySources, named: string | undefined): string {
  const counted = [...new Set(pairs.map((row) => row.colony))];
  const colony = named ?? series?.colony ?? (counted.length === 1 ? counted[0] : undefined);
  if (colony === undefined) {
    throw new DataError(
      `Name the colony to fit in the setting colony. The nest counts have ${counted.join(", ") || "none"}.`,
    );
  }
  if (series && !sameName(series.colony, colony)) {
    throw new DataError(`The moult series is of "${series.colony}", and not "${colony}". Name one colony in both.`);
  }
  return colony;
}

function rowsAt<Row extends { colony: string }>(
  colony: string,
  rows: readonly Row[],
  table: string,
  warn: Warn,
): Row[] {
  const names = rows.map((row) => row.colony);
  warnOfNearMisses(colony, names, table, warn);
  return rows.filter((row) => sameName(row.colony, colony));
}

/** The model works with the prey's logarithm, so a zero stands as half the least value above zero. */
export function scaledPrey(prey: ReadonlyMap<number, number>, scale: number, warn: Warn): Map<number, number> {
  const least = Math.min(...[...prey.values()].filter((value) => value > 0));
  if (prey.size > 0 && least === Infinity) throw new DataError("The prey index is zero in every year. Correct it.");
  const zeros = [...prey].flatMap(([year, value]) => (value === 0 ? [year] : []));
  if (zeros.length > 0) {
    warn(
      `The prey index is zero in ${listYears(zeros)}, and is taken as half its least other value. ` +
        "If there was no survey, leave the cell blank.",
    );
  }
  return new Map([...prey].map(([year, value]) => [year, (value || least / 2) / scale]));
}

function spanOf(counted: readonly number[], colony: string, settings: ColonySettings): YearSpan {
  const from = settings.firstYear ?? Math.min(...counted);
  const to = (settings.lastYear ?? Math.max(...counted)) - settings.holdBack;
  if (!Number.isFinite(to - from)) {
    throw new DataError(
      `There is no moult total and no count of pairs for "${colony}". Add some, or correct the setting colony.`,
    );
  }
  const length = to - from + 1;
  if (length < FEWEST_YEARS || length > MOST_YEARS) {
    throw new DataError(
      `The fit would run from ${from} to ${to}, and it needs ${FEWEST_YEARS} to ${MOST_YEARS} years. ` +
        "Check the years of the counts, and the settings firstYear, lastYear and holdBack.",
    );
  }
  return { from, to };
}

/** `span` holds the occasions that may be used. */
function tagSeriesOf(sources: ColonySources, settings: ColonySettings, span: YearSpan, warn: Warn): TagSeries[] {
  const { tags = {} } = sources;
  const stray = Object.keys(settings.tagSeries).find((name) => !Object.hasOwn(tags, name));
  if (stray) {
    throw new DataError(
      `The setting tagSeries names "${stray}", but the tags connected are: ${Object.keys(tags).join(", ") || "none"}.`,
    );
  }
  return Object.entries(tags).flatMap(([name, histories]) => {
    const used = histories.occasions.filter((_, k) => histories.histories.some(({ history }) => history[k] === "1"));
    const covered = used.filter((year) => within(year, span));
    const outside = used.filter((year) => !covered.includes(year));
    if (outside.length > 0 && settings.holdBack === 0) {
      warn(
        `The ${name} tags of ${listYears(outside)} are left out: the model's survival covers ${span.from} to ${span.to}.`,
      );
    }
    const arrays = covered.length > 1 && mArrays(histories, { from: covered[0]!, to: covered.at(-1)! });
    if (arrays && total(resightings(arrays)) > 0) {
      return [{ name, arrays, ...(settings.tagSeries[name] ?? { overdispersion: 1, transienceYears: [] }) }];
    }
    if (covered.length > 0)
      warn(`The ${name} tags are left out: no bird has been seen again within the model's years.`);
    return [];
  });
}

/** The years from which a tag series measures survival. */
export const tagYears = ({ arrays }: TagSeries): number[] => arrays.firstReleases.map((_, i) => arrays.firstYear + i);

export function assembleColony(sources: ColonySources, settings: ColonySettings, warn: Warn): ColonyData {
  const colony = colonyOf(sources, settings.colony);
  const seasons = sources.series?.seasons ?? [];
  const nests = rowsAt(colony, sources.pairs ?? [], "the nest counts", warn);
  const estimates = rowsAt(colony, sources.survival ?? [], "the survival estimates", warn);
  const spills = rowsAt(colony, sources.spills ?? [], "the oil spills", warn);
  if (sources.pairs?.length && nests.length === 0 && seasons.length > 0)
    warn(`The nest counts have no row for "${colony}", so the fit has no pairs.`);

  const counted = [...seasons.map((it) => it.season), ...nests.flatMap((it) => (it.pairs ? [it.year] : []))];
  const span = spanOf(counted, colony, settings);
  const doubtZeros = (what: string, years: number[]): void => {
    const fitted = years.filter((year) => year >= span.from);
    if (fitted.length === 0) return;
    warn(
      `The count of no ${what} in ${listYears(fitted)} is left out, because the model fits the logarithm of a count. ` +
        "If there really were none, the fit is too hopeful.",
    );
  };
  doubtZeros(
    "pairs",
    nests.flatMap(({ year, pairs }) => (pairs === 0 ? year : [])),
  );
  doubtZeros(
    "juveniles",
    seasons.flatMap(({ season, juvenileProportion }) => (juvenileProportion === 0 ? season : [])),
  );

  const given = sources.prey ?? new Map<number, number>();
  const preyScale = settings.preyScale ?? (given.size > 0 ? Math.max(...given.values()) : 1);
  const prey = scaledPrey(given, preyScale, warn);
  // Survival reaches one year past the last, unless that year is held back.
  const lastOccasion = settings.holdBack > 0 ? span.to : span.to + 1;
  const tags = tagSeriesOf(sources, settings, { from: span.from, to: lastOccasion }, warn);
  const tagged = new Set(tags.flatMap(tagYears));

  const years = range(span.from, span.to).map((year): ColonyYear => {
    const season = seasons.find((it) => it.season === year);
    const estimate = tagged.has(year) || year === lastOccasion ? undefined : estimates.find((it) => it.year === year);
    const juveniles = season?.juvenileProportion;
    return {
      year,
      moult: season ? { females: season.adults / 2, cv: season.adultsCv } : null,
      juvenileProportion: juveniles || null,
      pairs: nests.find((it) => it.year === year)?.pairs || null,
      survival: estimate?.value ? { value: estimate.value, se: estimate.se ?? 0 } : null,
      prey: prey.get(year) ?? null,
      spills: spills
        .filter((spill) => spill.year === year)
        .map(({ femalesKilled, chicksKilled, month }) => ({ femalesKilled, chicksKilled, month })),
    };
  });
  if (sources.prey && years.every((it) => it.prey === null))
    warn(`The prey index has no value from ${span.from} to ${span.to}, so mortality is fitted without it.`);
  const most = Math.max(...years.map((it) => it.prey ?? 0));
  if (most > 5 || (most > 0 && most < 0.1)) {
    warn(
      `The scaled prey index peaks at ${most.toPrecision(2)} in the fitted years, but the default priors expect about 1. ` +
        "Check its unit, and the setting preyScale.",
    );
  }
  return { colony, years, tags, preyScale, sardine: settings.sardine ?? null };
}

export const hasPrey = ({ years }: ColonyData): boolean => years.some(({ prey }) => prey !== null);
