import type { Projection } from "../../src/ecology/projections/projection.ts";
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
      decline_probability_mcse: (row) => row.declineMcse,
      own_sigma: (row) => row.ownSigma,
      rho: (row) => row.autocorrelation,
      ...caveats,
    }),
    "trade-offs.csv": toCsv(
      projections.filter(({ variant, ownSigma }) => variant === "base" && ownSigma),
      {
        ...scenario,
        mean_catch_tonnes: (row) => row.catches?.meanTonnes,
        catch_variability: (row) => row.catches?.variability,
        closure_probability: (row) => row.catches?.closure,
        any_closure_probability: (row) => row.catches?.anyClosure,
        ratio: (row) => row.ratio,
        ratio_to_no_fishing: (row) => row.toNoFishing.ratio,
        ratio_to_no_fishing_mcse: (row) => row.toNoFishing.mcse,
        ratio_to_no_fishing_q10: (row) => row.toNoFishing.lower,
        ratio_to_no_fishing_q90: (row) => row.toNoFishing.upper,
        decline_probability: (row) => row.declineProbability,
        ...caveats,
      },
    ),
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
