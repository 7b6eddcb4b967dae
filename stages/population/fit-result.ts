import type { PopulationFit } from "../../src/ecology/population/fit.ts";
import { listYears } from "../../src/ecology/years.ts";
import type { Origin } from "../../src/engine/origin.ts";
import type { StageResult } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import { fitTables } from "../models/fit-tables.ts";

/** The tables and warnings of a fit. Every row says whether it converged. */
export function fitResult(
  fit: PopulationFit,
  origin: Origin,
  warn: (message: string) => void,
): StageResult<PopulationFit> {
  const { parameters, components, objective, annual, verdict, data } = fit;
  if (!verdict.converged) warn(`The fit did not converge: ${verdict.reason}. Do not rely on it or on its projections.`);
  for (const caution of fit.cautions) warn(caution);
  const bounded = parameters.filter(({ atBound }) => atBound).map(({ name, estimate }) => `${name} = ${estimate}`);
  if (bounded.length > 0) warn(`On a bound, and so without a standard error: ${bounded.join(", ")}.`);

  const labels = { converged: () => verdict.converged, origin: () => origin };
  const years = annual.map((row, i) => ({ ...row, observed: data.years[i]! }));
  const parts = Object.fromEntries(components.map(({ component, value }) => [component, value]));
  const files = {
    ...fitTables({ parameters, components: parts, objective, derived: {}, verdict }, origin),
    "annual.csv": toCsv(years, {
      year: (row) => row.year,
      mortality: (row) => row.mortality,
      survival: (row) => row.survival,
      reproduction: (row) => row.reproduction,
      moulters: (row) => row.moulters,
      juvenile_proportion: (row) => row.juvenileProportion,
      survival_se: (row) => row.survivalSe,
      moulters_se: (row) => row.moultersSe,
      expected_mortality: (row) => row.expectedMortality,
      immigrants: (row) => row.immigrants,
      sardine_index: (row) => row.observed.index,
      observed_moulters: (row) => row.observed.females,
      observed_juvenile_proportion: (row) => row.observed.juvenileProportion,
      ...labels,
    }),
  };
  const outcome = verdict.converged ? "converged" : "DID NOT CONVERGE";
  return {
    value: fit,
    files,
    summary: `${listYears(annual.map(({ year }) => year))}, objective ${objective.toFixed(2)}, ${outcome}`,
  };
}
