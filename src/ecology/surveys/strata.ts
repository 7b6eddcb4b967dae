import { range } from "../../numerics/summaries.ts";

export interface StratumBiomass {
  year: number;
  survey: string;
  /** One stratum (`b`), a block of them (`a-c`) or a named area (`west-of-infanta`). */
  stratum: string;
  species: string;
  tonnes: number | null;
  cv: number | null;
}

export function stratumKey(label: string): string {
  return label
    .trim()
    .toLowerCase()
    .replace(/[\s_‐–—-]+/g, "-");
}

/** The single strata that a label covers. A block that runs backwards covers none. */
export function strataIn(label: string): string[] {
  const key = stratumKey(label);
  if (!/^[a-z]-[a-z]$/.test(key)) return [key];
  return range(key.charCodeAt(0), key.charCodeAt(2)).map((code) => String.fromCharCode(code));
}

/** A key for each single stratum that a row counts, of its species in its survey. */
export const placesOf = ({ year, survey, species, stratum }: StratumBiomass): string[] =>
  strataIn(stratum).map((single) => JSON.stringify([year, survey, species, single]));

/** Pairs of rows, by position, that both count some stratum of one survey. */
export function overlaps(rows: readonly StratumBiomass[]): [number, number][] {
  const counted = new Map<string, number>();
  return rows.flatMap((biomass, row): [number, number][] => {
    const keys = placesOf(biomass);
    const other = keys.map((key) => counted.get(key)).find((found) => found !== undefined);
    for (const key of keys) counted.set(key, row);
    return other === undefined ? [] : [[other, row]];
  });
}
