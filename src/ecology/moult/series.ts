import { groupBy } from "../../numerics/group-by.ts";
import { sameName, warnOfNearMisses } from "../colony.ts";
import { DataError, type Warn } from "../data-error.ts";
import { seasonLabel } from "./season.ts";
import type { MoultTotal } from "./totals.ts";

/** A season's totals as someone has already worked them out. */
export interface ListedTotal {
  colony: string;
  season: number;
  /** The number of counts behind it, if that is known. */
  counts: number | null;
  adults: number;
  /** Null if it is not known. */
  adultsCv: number | null;
  juveniles: number | null;
  juvenileProportion: number | null;
}

export interface MoultSeason extends Omit<ListedTotal, "colony"> {
  adultsCv: number;
  source: "table" | "counts";
  /** What the fit to its counts warned of. */
  doubts: string[];
}

export interface MoultSeries {
  colony: string;
  seasons: MoultSeason[];
  /** Seasons that have counts, but no usable total. */
  unusable: { season: number; reason: string }[];
}

export interface SeriesSettings {
  colony: string;
  prefer: MoultSeason["source"];
}

/** The season that these fits give, or why they give none. */
function fromCounts(totals: readonly MoultTotal[]): MoultSeason | string {
  const adult = totals.find(({ plumage }) => plumage === "adult");
  const juvenile = totals.find(({ plumage, finished }) => plumage === "juvenile" && finished);
  if (!adult) return "it has no counts of adults";
  if (!adult.finished) return "it is still in progress";
  if (!adult.total || adult.cv === null) return adult.doubts.join(", and ");
  const juveniles = juvenile?.total ?? null;
  return {
    season: adult.season,
    counts: adult.visits.length,
    adults: adult.total,
    adultsCv: adult.cv,
    juveniles,
    juvenileProportion: juveniles === null ? null : juveniles / (juveniles + adult.total),
    source: "counts",
    doubts: totals.flatMap(({ plumage, doubts }) => doubts.map((doubt) => `${plumage}s: ${doubt}`)),
  };
}

/** The largest CV of the other seasons, so that a total of unknown precision never outweighs them. */
function cvForBlanks(rows: readonly ListedTotal[], warn: Warn): number {
  const cv = Math.max(0, ...rows.flatMap(({ adultsCv }) => adultsCv ?? []));
  const blank = rows.filter(({ adultsCv }) => adultsCv === null).map(({ season }) => seasonLabel(season));
  const taken = cv > 0 ? `${cv}, the largest of the other seasons` : "0, so the model estimates all of their error";
  if (blank.length > 0) warn(`The adults' CV is blank in ${blank.join(", ")}, and is taken as ${taken}.`);
  return cv;
}

/** One row for each season of the colony, from the table of totals or from the counts. */
export function mergeSeries(
  { listed, counted }: { listed: readonly ListedTotal[]; counted: readonly MoultTotal[] },
  { colony, prefer }: SeriesSettings,
  warn: Warn,
): MoultSeries {
  const colonies = [...listed, ...counted].map((row) => row.colony);
  warnOfNearMisses(colony, colonies, "the moult data", warn);
  if (!colonies.some((name) => sameName(name, colony))) {
    const found = [...new Set(colonies)].join(", ") || "no colony at all";
    throw new DataError(`The moult data cover ${found}, and not "${colony}". Correct the data or the setting colony.`);
  }

  const seasons = new Map<number, MoultSeason>();
  const ownListed = listed.filter((row) => sameName(row.colony, colony));
  const usualCv = cvForBlanks(ownListed, warn);
  for (const { colony: _, ...row } of ownListed)
    seasons.set(row.season, { ...row, adultsCv: row.adultsCv ?? usualCv, source: "table", doubts: [] });
  const unusable: MoultSeries["unusable"] = [];
  const passedOver: number[] = [];
  const own = counted.filter((total) => sameName(total.colony, colony));
  for (const totals of groupBy(own, (total) => total.season)) {
    const { season, simulated } = totals[0]!;
    const estimate = fromCounts(totals);
    if (seasons.has(season) && (prefer === "table" || typeof estimate === "string")) {
      if (!simulated) passedOver.push(season);
    } else if (typeof estimate === "string") {
      unusable.push({ season, reason: estimate });
      warn(`Season ${seasonLabel(season)} is left out: ${estimate}.`);
    } else {
      seasons.set(season, estimate);
      if (estimate.doubts.length > 0)
        warn(`Season ${seasonLabel(season)} is used, though ${estimate.doubts.join("; ")}.`);
    }
  }
  if (passedOver.length > 0) {
    const why = prefer === "table" ? 'To use the counts, set prefer: "counts".' : "They give no usable total.";
    warn(`The counts of ${passedOver.map(seasonLabel).join(", ")} are passed over for the listed totals. ${why}`);
  }
  return { colony, seasons: [...seasons.values()].sort((a, b) => a.season - b.season), unusable };
}
