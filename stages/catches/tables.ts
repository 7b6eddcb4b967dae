import type { CatchRegression, FitName } from "../../src/ecology/catches/regressions.ts";
import type { GlmResults } from "../../src/ecology/catches/results.ts";
import { residualSpread } from "../../src/ecology/catches/spread.ts";
import type { Origin } from "../../src/engine/origin.ts";
import { type CsvValue, toCsv } from "../../src/tables/write-csv.ts";

export const fitColumns: Record<string, (row: FitName) => CsvValue> = {
  analysis: (row) => row.analysis,
  response: (row) => row.response,
  region: (row) => row.region,
  model: (row) => row.model,
  species: (row) => row.species,
  radius_nmi: (row) => row.radiusNmi,
};

/** `labels` are the last columns of each table. */
export function regressionTables(
  fits: readonly CatchRegression[],
  labels: Record<string, () => CsvValue>,
): Record<string, string> {
  const estimated = fits.filter((fit) => fit.estimable);
  const coefficients = estimated.flatMap((fit) => fit.coefficients.map((coefficient) => ({ ...fit, ...coefficient })));
  const spreads = estimated.map((fit) => ({ ...fit, ...residualSpread(fit) }));
  return {
    "coefficients.csv": toCsv(coefficients, {
      ...fitColumns,
      term: (row) => row.term,
      estimate: (row) => row.estimate,
      se: (row) => row.se,
      p: (row) => row.p,
      n: (row) => row.n,
      rss: (row) => row.rss,
      df: (row) => row.df,
      lower: (row) => row.lower,
      upper: (row) => row.upper,
      withheld: (row) => row.withheld,
      ...labels,
    }),
    "spreads.csv": toCsv(spreads, {
      ...fitColumns,
      n: (row) => row.n,
      df: (row) => row.df,
      rss: (row) => row.rss,
      sigma: (row) => row.sigma,
      sigma_lower: (row) => row.lower,
      sigma_upper: (row) => row.upper,
      sigma_cv_percent: (row) => 100 * row.cv,
      sigma_on_df: (row) => row.sigmaOnDf,
      ...labels,
    }),
  };
}

export function glmTables(
  { fits, demographies, growthChanges, tallies }: GlmResults,
  of: Origin,
): Record<string, string> {
  const origin = (): Origin => of;
  return {
    ...regressionTables(fits, { origin }),
    "growth-inputs.csv": toCsv(demographies, {
      colony: (row) => row.colony,
      growth_rate: (row) => row.growthRate,
      survival: (row) => row.survival,
      reproduction: (row) => row.reproduction,
      origin,
    }),
    "growth-changes.csv": toCsv(growthChanges, {
      ...fitColumns,
      colony: (row) => row.colony,
      estimate: (row) => row.estimate,
      lower: (row) => row.lower,
      upper: (row) => row.upper,
      estimate_scaled_by_h: (row) => row.estimateScaledByH,
      origin,
    }),
    "tallies.csv": toCsv(tallies, {
      analysis: (row) => row.analysis,
      response: (row) => row.response,
      region: (row) => row.region,
      species: (row) => row.species,
      quantity: (row) => row.quantity,
      positive: (row) => row.positive,
      negative: (row) => row.negative,
      origin,
    }),
  };
}
