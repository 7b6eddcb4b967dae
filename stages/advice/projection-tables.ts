import type { Projection } from "../../src/ecology/projection/statistics.ts";
import { type CsvValue, toCsv } from "../../src/tables/write-csv.ts";

type Columns = Record<string, (row: Projection) => CsvValue>;

const scenario: Columns = {
  fit: (row) => row.fit,
  variant: (row) => row.variant,
  sigma_tilde: (row) => row.sigmaTilde,
  distribution: (row) => row.distribution,
  rule: (row) => row.rule,
  horizon: (row) => row.horizon,
};

const caveats: Columns = {
  sardine_source: (row) => row.sardineSource,
  converged: (row) => row.converged,
  origin: (row) => row.origin,
};

export function projectionTables(projections: readonly Projection[]): Record<string, string> {
  const years = projections.flatMap((projection) => projection.envelopes.map((year) => ({ ...projection, ...year })));
  return {
    "ratios.csv": toCsv(projections, {
      ...scenario,
      ratio: (row) => row.ratio,
      mcse: (row) => row.mcse,
      ratio_to_no_fishing: (row) => row.toNoFishing.ratio,
      ratio_to_no_fishing_mcse: (row) => row.toNoFishing.mcse,
      decline_probability: (row) => row.declineProbability,
      first_year: (row) => row.envelopes[0]!.year,
      last_year: (row) => row.envelopes.at(-1)!.year,
      draws: (row) => row.draws,
      ...caveats,
    }),
    "trajectories.csv": toCsv(years, {
      ...scenario,
      year: (row) => row.year,
      median: (row) => row.median,
      q10: (row) => row.lower,
      q90: (row) => row.upper,
      ...caveats,
    }),
  };
}
