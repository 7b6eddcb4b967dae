// The printed cells of catch and biomass regressions (Robinson 2013, chapter 3), and the slips behind two errata.

import type { Demography, GrowthChange, GrowthSettings } from "../catches/growth.ts";
import type { Catch } from "../catches/observations.ts";
import {
  type CatchRegression,
  COMBINED,
  type FitName,
  fitRegressions,
  type RegressionData,
  type RegressionPlan,
} from "../catches/regressions.ts";
import type { GlmResults } from "../catches/results.ts";
import { residualSpread } from "../catches/spread.ts";
import { nameKey, sameName } from "../colony.ts";
import { DataError } from "../data-error.ts";
import { quantityName } from "./printed.ts";

type Named = [quantity: string, value: number];

function fitName({ analysis, response, region, model, species, radiusNmi }: FitName): string {
  return quantityName(analysis, response, region, model, species, radiusNmi);
}

function ofFit(fit: FitName, values: Record<string, number>): Named[] {
  return Object.entries(values).map(([name, value]) => [quantityName(fitName(fit), name), value]);
}

/** Every number that the tables could print, by quantity. */
export function regressionValues(results: Partial<GlmResults>): Map<string, number> {
  const { fits = [], tallies = [], demographies = [], growthChanges = [] } = results;
  return new Map([
    ...fits.flatMap((fit) => {
      if (!fit.estimable) return [];
      const { sigma, lower, upper, cv } = residualSpread(fit);
      const spread = { sigma, sigma_lower: lower, sigma_upper: upper, sigma_cv_percent: 100 * cv };
      return [
        ...ofFit(fit, { n: fit.n, rss: fit.rss, ...spread }),
        ...fit.coefficients.flatMap(({ term, estimate, se, p }) =>
          ofFit(fit, { [term]: estimate, [`${term}_se`]: se, [`${term}_p`]: p }),
        ),
      ];
    }),
    ...growthChanges.flatMap((change) => {
      const name = `growth_change_${nameKey(change.colony)}`;
      return ofFit(change, {
        [name]: change.estimate,
        [`${name}_lower`]: change.lower,
        [`${name}_upper`]: change.upper,
      });
    }),
    ...demographies.flatMap(({ colony, survival, reproduction }): Named[] => [
      [`S_${nameKey(colony)}`, survival],
      [`H_${nameKey(colony)}`, reproduction],
    ]),
    ...tallies.flatMap(({ analysis, response, region, species, quantity, ...counts }) =>
      (["positive", "negative"] as const).map(
        (sign): Named => [quantityName(analysis, response, region, species, `count_${quantity}_${sign}`), counts[sign]],
      ),
    ),
  ]);
}

/** A row of the catch table that was read one column too far left. */
export interface ShiftedCatch {
  year: number;
  colony: string;
  radiusNmi: number;
  /** The table's columns between the year and their sum. */
  species: string[];
  /** The responses whose fits read it so. */
  responses: string[];
}

/** The fits as they come out if each column of that row has the value to its left, and the first has the year. */
export function withShiftedCatch(
  fits: readonly CatchRegression[],
  { data, plan }: { data: RegressionData; plan: RegressionPlan },
  slip: ShiftedCatch,
): CatchRegression[] {
  const inRow = (row: Catch): boolean =>
    row.year === slip.year && row.radiusNmi === slip.radiusNmi && sameName(row.colony, slip.colony);
  const tonnesOf = (species: string): number | null =>
    data.catches.find((row) => inRow(row) && row.species === species)?.tonnes ?? null;
  const misread = [slip.year, ...slip.species.map(tonnesOf)];
  const analyses = plan.analyses.map(({ name, radiiNmi, cases }) => ({
    name,
    radiiNmi: radiiNmi.filter((radius) => radius === slip.radiusNmi),
    cases: cases.filter(({ response }) => slip.responses.includes(response)),
  }));
  const refit = (tonnes: (number | null | undefined)[]): CatchRegression[] => {
    const catches = data.catches.map((row) =>
      inRow(row) ? { ...row, tonnes: tonnes[slip.species.indexOf(row.species)] ?? null } : row,
    );
    return fitRegressions({ ...data, catches }, { ...plan, analyses }, () => {});
  };
  const slipped = [
    ...refit(misread).filter(({ species }) => species !== COMBINED),
    // A regression adds up the species itself, so it is handed the misread sum as the first species alone.
    ...refit(slip.species.map((_, i) => (i === 0 ? misread.at(-1) : 0))).filter(({ species }) => species === COMBINED),
  ];
  return fits.map((fit) => slipped.find((other) => fitName(other) === fitName(fit)) ?? fit);
}

/** A colony whose growth-rate changes were computed with another's survival in the numerator. */
export interface BorrowedSurvival {
  colony: string;
  from: string;
}

/** Only estimates that act through reproduction have that numerator, S³. Their intervals move with them. */
export function withBorrowedSurvival(
  changes: readonly GrowthChange[],
  { demographies, growth }: { demographies: readonly Demography[]; growth: GrowthSettings },
  slip: BorrowedSurvival,
): GrowthChange[] {
  const survivalAt = (colony: string): number => {
    const found = demographies.find((it) => sameName(it.colony, colony));
    if (found) return found.survival;
    throw new DataError(`The setting borrowedSurvival names ${colony}. Name one of the colonies under growth.`);
  };
  const factor = (survivalAt(slip.from) / survivalAt(slip.colony)) ** 3;
  return changes.map((change) => {
    if (!sameName(change.colony, slip.colony) || change.response === growth.survivalResponse) return change;
    const shift = (factor - 1) * change.estimate;
    return { ...change, estimate: change.estimate + shift, lower: change.lower + shift, upper: change.upper + shift };
  });
}
