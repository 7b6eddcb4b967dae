import { groupBy } from "../../numerics/group-by.ts";
import { total } from "../../numerics/summaries.ts";
import { DataError, type Warn } from "../data-error.ts";
import { listYears } from "../years.ts";
import { type StratumBiomass, strataIn } from "./strata.ts";

export interface SurveyRegion {
  survey: string;
  region: string;
  strata: string[];
}

export interface SeriesName {
  survey: string;
  region: string;
  species: string;
}

export interface BiomassIndex extends SeriesName {
  year: number;
  tonnes: number;
  cv: number | null;
  /** Tonnes over the series' maximum. */
  index: number;
}

/** The sum of one survey's rows over the strata, or undefined unless they cover those strata exactly. */
function sumOver(
  strata: ReadonlySet<string>,
  rows: readonly StratumBiomass[],
): Pick<BiomassIndex, "tonnes" | "cv"> | undefined {
  const inside = rows.filter((row) => row.tonnes !== null && strataIn(row.stratum).every((one) => strata.has(one)));
  if (inside.flatMap((row) => strataIn(row.stratum)).length !== strata.size) return undefined;
  const tonnes = total(inside.map((row) => row.tonnes!));
  const known = tonnes > 0 && inside.every((row) => row.cv !== null || row.tonnes === 0);
  const variance = total(inside.map((row) => ((row.cv ?? 0) * row.tonnes!) ** 2));
  return { tonnes, cv: known ? Math.sqrt(variance) / tonnes : null };
}

/** Sums strata, which must not overlap, to regions. A year with part of a region unsurveyed is missing, never low. */
export function regionalIndices(
  rows: readonly StratumBiomass[],
  regions: readonly SurveyRegion[],
  warn: Warn,
): BiomassIndex[] {
  const used = new Set<StratumBiomass>();
  const indices = regions.flatMap(({ survey, region, strata: labels }) => {
    const strata = new Set(labels.flatMap(strataIn));
    const ofSurvey = rows.filter((row) => row.survey === survey).toSorted((a, b) => a.year - b.year);
    for (const row of ofSurvey) if (strataIn(row.stratum).some((one) => strata.has(one))) used.add(row);

    return groupBy(ofSurvey, (row) => row.species).flatMap((ofSpecies) => {
      const { species } = ofSpecies[0]!;
      const years = groupBy(ofSpecies, (row) => row.year).map((it) => ({
        year: it[0]!.year,
        sum: sumOver(strata, it),
      }));
      const series = years.flatMap(({ year, sum }) => (sum ? [{ year, survey, region, species, ...sum }] : []));
      const incomplete = years.filter(({ sum }) => !sum).map(({ year }) => year);
      if (series.length > 0 && incomplete.length > 0) {
        warn(
          `The ${survey} ${species} biomass of region ${region} is missing for ${listYears(incomplete)}: ` +
            `the rows do not cover exactly ${labels.join(", ")}.`,
        );
      }
      const maximum = Math.max(...series.map(({ tonnes }) => tonnes));
      return series.map((row) => ({ ...row, index: maximum > 0 ? row.tonnes / maximum : 0 }));
    });
  });
  const unused = rows.filter((row) => !used.has(row));
  for (const group of groupBy(unused, ({ survey, stratum }) => [survey, stratum])) {
    const { survey, stratum } = group[0]!;
    warn(
      `Stratum "${stratum}" of the "${survey}" survey (${listYears(group.map((row) => row.year))}) is in no region.`,
    );
  }
  return indices;
}

/** Tonnes by year. */
export function surveySeries(
  indices: readonly BiomassIndex[],
  { survey, region, species }: SeriesName,
): Map<number, number> {
  const rows = indices.filter((row) => row.survey === survey && row.region === region && row.species === species);
  if (rows.length > 0) return new Map(rows.map(({ year, tonnes }) => [year, tonnes]));
  throw new DataError(
    `The ${survey} survey has no ${species} biomass for region "${region}". ` +
      "Add its strata to survey-strata.csv, or correct the names in the config.",
  );
}
