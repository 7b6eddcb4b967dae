import type { SeriesCheck } from "../../src/ecology/population/lead/predictive.ts";
import type { Origin } from "../../src/engine/origin.ts";
import { asWritten } from "../../src/numerics/rounding.ts";
import { pooled } from "../../src/numerics/sample/convergence.ts";
import type { Chain } from "../../src/numerics/sample/posterior.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import { posteriorTables } from "../models/posterior-tables.ts";
import type { Sampling } from "../models/sampling-summary.ts";

/** The tables of any posterior, with the draws rounded and without those of the colony's numbers. */
export function roundedTables(
  { summaries, faults }: Sampling,
  chains: readonly Chain[],
  origin: Origin,
): Record<string, string> {
  const names = chains[0]!.names.filter((name) => !/^(moulters|juvenile_proportion|final_females)_/.test(name));
  const rounded = (name: string): Float64Array => asWritten(pooled(chains.map((chain) => chain.draws[name]!)));
  const draws = Object.fromEntries(names.map((name) => [name, rounded(name)]));
  return posteriorTables({ summaries, faults, draws, chains: [...chains] }, origin);
}

export function predictiveTables(
  { checks, faults }: { checks: readonly SeriesCheck[]; faults: readonly string[] },
  origin: Origin,
): Record<string, string> {
  const labels = { converged: () => faults.length === 0, origin: () => origin };
  const rows = checks.flatMap(({ series, years }) => years.map((year) => ({ series, ...year })));
  return {
    "predictive.csv": toCsv(rows, {
      series: (row) => row.series,
      year: (row) => row.year,
      observed: (row) => row.observed,
      q5: (row) => row.q5,
      median: (row) => row.median,
      q95: (row) => row.q95,
      p: (row) => row.p,
      ...labels,
    }),
    "predictive-summary.csv": toCsv(checks, { series: (row) => row.series, p: (row) => row.p, ...labels }),
  };
}
