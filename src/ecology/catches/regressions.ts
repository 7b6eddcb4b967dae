import { groupBy } from "../../numerics/group-by.ts";
import { type Regression, regress } from "../../numerics/linear/regression.ts";
import { total } from "../../numerics/summaries.ts";
import { nameKey, sameName } from "../colony.ts";
import { DataError, type Warn } from "../data-error.ts";
import { type BiomassIndex, surveySeries } from "../surveys/indices.ts";
import { listYears } from "../years.ts";
import { type DesignRow, designTerms } from "./design.ts";
import { type Catch, observationsOf, type Response, type ResponseTables, transforms } from "./observations.ts";

/** The sum of a region's species, for catch and biomass alike. */
export const COMBINED = "combined";

export interface Region {
  colonies: string[];
  species: string[];
  /** One model B for each. `lag` is the number of years by which the survey precedes the response. */
  surveys: { survey: string; region: string; lag: number }[];
}

export interface Case {
  response: string;
  region: string;
  lastYear?: number;
  without: { colony: string; year: number }[];
  /** Model A is fitted and listed, but stays out of the tallies and growth-rate changes. */
  withholdModelA: boolean;
}

export interface RegressionPlan {
  responses: Record<string, Response>;
  regions: Record<string, Region>;
  analyses: { name: string; radiiNmi: number[]; cases: Case[] }[];
}

export interface RegressionData {
  tables: ResponseTables;
  catches: readonly Catch[];
  indices: readonly BiomassIndex[];
}

export interface FitName {
  analysis: string;
  response: string;
  region: string;
  model: string;
  species: string;
  radiusNmi: number;
}

export type CatchRegression = FitName & { withheld: boolean } & Regression;

type ResponseRow = Pick<DesignRow, "year" | "colony" | "level"> & { y: number };
type Omission = { subject: string; colony: string; year: number; lacks: string };

/** A sum that is missing if any part is. */
function completeSum(parts: (number | null | undefined)[]): number | undefined {
  return parts.every((part) => typeof part === "number") ? total(parts) : undefined;
}

function responseRows(
  chosen: Case,
  plan: RegressionPlan,
  tables: ResponseTables,
  omit: (row: ResponseRow) => void,
): ResponseRow[] {
  const response = plan.responses[chosen.response]!;
  return observationsOf(response, tables).flatMap(({ year, colony: spelt, series, value }) => {
    const colony = plan.regions[chosen.region]!.colonies.find((name) => sameName(name, spelt));
    const excluded = chosen.without.some((row) => row.year === year && sameName(row.colony, spelt));
    if (colony === undefined || excluded || year > (chosen.lastYear ?? year)) return [];
    const row = { year, colony, level: series ?? colony, y: transforms[response.transform](value ?? Number.NaN) };
    if (Number.isFinite(row.y)) return [row];
    if (value !== null) {
      const what = `${chosen.response} of ${value} (${colony}, ${year})`;
      throw new DataError(`The ${response.transform} of a ${what} does not exist. Correct the value or the transform.`);
    }
    omit(row);
    return [];
  });
}

/** Every case for every model, species and radius. A fit that cannot be estimated is named, and the others stand. */
export function fitRegressions(
  { tables, catches, indices }: RegressionData,
  plan: RegressionPlan,
  warn: Warn,
): CatchRegression[] {
  const catchKey = (year: number, colony: string, radius: number, species: string): string =>
    [year, nameKey(colony), radius, species].join(" ");
  const caught = new Map(catches.map((it) => [catchKey(it.year, it.colony, it.radiusNmi, it.species), it.tonnes]));
  const omissions: Omission[] = [];
  const fits: CatchRegression[] = [];

  for (const { name: analysis, radiiNmi, cases } of plan.analyses) {
    for (const chosen of cases) {
      const { response, region: regionName } = chosen;
      const region = plan.regions[regionName]!;
      const omit = ({ colony, year }: ResponseRow, lacks: string): [] => {
        omissions.push({ subject: `${response} (analysis ${analysis})`, colony, year, lacks });
        return [];
      };
      const observed = responseRows(chosen, plan, tables, (row) => omit(row, "value"));

      const fit = (
        survey: Region["surveys"][number] | undefined,
        species: string,
        radiusNmi: number,
      ): CatchRegression => {
        const parts = species === COMBINED ? region.species : [species];
        const biomass = survey && parts.map((part) => surveySeries(indices, { ...survey, species: part }));
        const rows = observed.flatMap((row) => {
          const catchTonnes = completeSum(
            parts.map((part) => caught.get(catchKey(row.year, row.colony, radiusNmi, part))),
          );
          if (catchTonnes === undefined) return omit(row, `catch within ${radiusNmi} nmi`);
          const biomassTonnes = biomass && completeSum(biomass.map((series) => series.get(row.year - survey.lag)));
          if (survey && biomassTonnes === undefined) return omit(row, `${survey.survey} survey`);
          return [{ ...row, catchTonnes, biomassTonnes }];
        });
        const regression = regress(
          designTerms(rows, region.colonies),
          rows.map(({ y }) => y),
        );
        const model = survey ? `B-${survey.survey}` : "A";
        const withheld = !survey && chosen.withholdModelA;
        return { analysis, response, region: regionName, model, species, radiusNmi, withheld, ...regression };
      };

      const allSpecies = region.species.length > 1 ? [...region.species, COMBINED] : region.species;
      for (const survey of [undefined, ...region.surveys]) {
        for (const species of allSpecies) fits.push(...radiiNmi.map((radius) => fit(survey, species, radius)));
      }
    }
  }

  for (const group of groupBy(omissions, ({ subject, colony, lacks }) => [subject, colony, lacks])) {
    const { subject, colony, lacks } = group[0]!;
    const years = listYears(group.map(({ year }) => year));
    warn(`${colony} ${years} has no ${lacks}, and is left out of the fits of ${subject} that need it.`);
  }
  const colonies = Object.values(plan.regions).flatMap((region) => region.colonies);
  for (const [table, rows] of Object.entries(tables)) {
    const strays = new Set(rows.map((row) => row.colony).filter((name) => !colonies.some((it) => sameName(it, name))));
    for (const name of strays) warn(`"${name}" in table ${table} is a colony of no region, so its rows are not used.`);
  }
  for (const fit of fits) {
    if (fit.estimable) continue;
    const { analysis, response, region, model, species, radiusNmi, reason } = fit;
    warn(
      `No estimates for ${analysis} ${response}, ${region}, model ${model}, ${species}, ${radiusNmi} nmi: ${reason}.`,
    );
  }
  return fits;
}
