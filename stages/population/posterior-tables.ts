import type { SeriesCheck } from "../../src/ecology/population/lead/predictive.ts";
import type { PopulationPosterior } from "../../src/ecology/population/posterior/posterior.ts";
import type { Origin } from "../../src/engine/origin.ts";
import { toDigits } from "../../src/numerics/rounding.ts";
import type { Chain } from "../../src/numerics/sample/posterior.ts";
import { total } from "../../src/numerics/summaries.ts";
import { type CsvValue, toCsv } from "../../src/tables/write-csv.ts";

type Sampled = Pick<PopulationPosterior, "summaries" | "chains" | "faults">;

/** Warns of what went wrong, and gives the line for the terminal. */
export function samplingSummary({ summaries, chains, faults }: Sampled, warn: (message: string) => void): string {
  const count = (what: "divergences" | "treeDepthHits" | "transitions"): number =>
    total(chains.map((chain) => chain[what]));
  if (faults.length > 0) {
    warn(
      `The posterior did not converge: ${faults.join("; ")}. Do not rely on it. ` +
        "Raise thin for more effective draws, or targetAcceptance against divergences.",
    );
  }
  if (count("treeDepthHits") > 0)
    warn(`${count("treeDepthHits")} trajectories were cut short. Raising maxTreeDepth may mix faster.`);
  const ess = Math.min(...summaries.map(({ essBulk }) => essBulk)).toFixed(0);
  const verdict = faults.length > 0 ? "DID NOT CONVERGE" : "converged";
  return `least ESS ${ess}, ${count("divergences")} of ${count("transitions")} divergent, ${verdict}`;
}

/** Far finer than any draw's Monte Carlo error, and a third of the size of all seventeen. */
const DIGITS = 6;

/** Every column is numeric, as R's `posterior::as_draws_df` needs, so the two labels are 0 or 1. */
function drawsTable(chains: readonly Chain[], converged: boolean, origin: Origin): string {
  const rows = chains.flatMap((chain, c) => Array.from(chain.logDensity, (_, i) => ({ chain, c, i })));
  type Column = [name: string, (row: (typeof rows)[number]) => CsvValue];
  const names = chains[0]!.names.filter((name) => !/^(moulters|juvenile_proportion|final_females)_/.test(name));
  return toCsv(rows, {
    ".chain": ({ c }) => c + 1,
    ".iteration": ({ i }) => i + 1,
    ".draw": ({ chain, c, i }) => c * chain.logDensity.length + i + 1,
    ...Object.fromEntries(
      names.map((name): Column => [name, ({ chain, i }) => toDigits(chain.draws[name]![i]!, DIGITS)]),
    ),
    lp__: ({ chain, i }) => chain.logDensity[i],
    divergent__: ({ chain, i }) => chain.divergent[i],
    converged__: () => Number(converged),
    simulated__: () => Number(origin === "simulated"),
  });
}

export function posteriorTables(
  posterior: Sampled & { checks: readonly SeriesCheck[] },
  chains: readonly Chain[],
  origin: Origin,
): Record<string, string> {
  const converged = posterior.faults.length === 0;
  const labels = { converged: () => converged, origin: () => origin };
  const checks = posterior.checks.flatMap(({ series, years }) => years.map((year) => ({ series, ...year })));
  return {
    "summary.csv": toCsv(posterior.summaries, {
      parameter: (row) => row.name,
      mean: (row) => row.mean,
      sd: (row) => row.sd,
      median: (row) => row.median,
      q5: (row) => row.q5,
      q95: (row) => row.q95,
      rhat: (row) => row.rhat,
      ess_bulk: (row) => row.essBulk,
      ess_tail: (row) => row.essTail,
      mcse_mean: (row) => row.mcseMean,
      ...labels,
    }),
    "chains.csv": toCsv([...posterior.chains.entries()], {
      chain: ([c]) => c + 1,
      transitions: ([, row]) => row.transitions,
      divergences: ([, row]) => row.divergences,
      tree_depth_hits: ([, row]) => row.treeDepthHits,
      step_size: ([, row]) => row.stepSize,
      leapfrogs: ([, row]) => row.leapfrogs,
      mean_acceptance: ([, row]) => row.meanAcceptance,
      ...labels,
    }),
    "draws.csv": drawsTable(chains, converged, origin),
    "predictive.csv": toCsv(checks, {
      series: (row) => row.series,
      year: (row) => row.year,
      observed: (row) => row.observed,
      q5: (row) => row.q5,
      median: (row) => row.median,
      q95: (row) => row.q95,
      p: (row) => row.p,
      ...labels,
    }),
    "predictive-summary.csv": toCsv(posterior.checks, { series: (row) => row.series, p: (row) => row.p, ...labels }),
  };
}
