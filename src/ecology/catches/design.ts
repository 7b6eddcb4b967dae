import type { Term } from "../../numerics/linear/regression.ts";
import { mean } from "../../numerics/summaries.ts";
import { nameKey } from "../colony.ts";

/** One colony in one year. */
export interface DesignRow {
  year: number;
  colony: string;
  /** What has its own mean: the colony, or one of its series if methods changed. */
  level: string;
  catchTonnes: number;
  /** Absent in model A, where each year has its own effect. */
  biomassTonnes?: number;
}

export const fishingTerm = (colony: string): string => `lambda_${nameKey(colony)}`;

/** The design matrix of Robinson (2013), chapter 3: levels, then the year effect, then fishing at each colony. */
export function designTerms(rows: readonly DesignRow[], colonies: readonly string[]): Term[] {
  const indicator = (name: string, holds: (row: DesignRow) => boolean): Term => ({
    name,
    values: rows.map((row) => Number(holds(row))),
  });
  const levels = [...new Set(rows.map(({ level }) => nameKey(level)))].sort();
  const years = [...new Set(rows.map(({ year }) => year))].sort((a, b) => a - b);
  const yearEffect: Term[] =
    rows[0]?.biomassTonnes === undefined
      ? years.slice(1).map((year) => indicator(`year_${year}`, (row) => row.year === year))
      : [{ name: "mu", values: rows.map((row) => row.biomassTonnes! / 1e6) }];
  const fishing = colonies.flatMap((colony): Term[] => {
    const own = rows.filter((row) => row.colony === colony);
    // Relative to the mean over the years in this fit, so that λ is the effect of going from no catch to the usual one.
    const usual = mean(own.map((row) => row.catchTonnes)) || 1;
    const values = rows.map((row) => (row.colony === colony ? row.catchTonnes / usual : 0));
    return own.length > 0 ? [{ name: fishingTerm(colony), values }] : [];
  });
  return [
    ...levels.map((level) => indicator(`level_${level}`, (row) => nameKey(row.level) === level)),
    ...yearEffect,
    ...fishing,
  ];
}
