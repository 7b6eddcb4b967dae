import type { Origin } from "../../src/engine/origin.ts";
import type { ModelPosterior } from "../../src/numerics/sample/own-model.ts";
import { type CsvValue, toCsv } from "../../src/tables/write-csv.ts";

type Sampled = Omit<ModelPosterior, "warnings">;

/** Every column is numeric, as R's `posterior::as_draws_df` needs, so the two labels are 0 or 1. */
function drawsTable({ chains, draws, faults }: Sampled, origin: Origin): string {
  const rows = chains.flatMap((chain, c) =>
    Array.from(chain.logDensity, (_, i) => ({ chain, c, i, draw: c * chain.logDensity.length + i })),
  );
  type Column = [name: string, (row: (typeof rows)[number]) => CsvValue];
  return toCsv(rows, {
    ".chain": ({ c }) => c + 1,
    ".iteration": ({ i }) => i + 1,
    ".draw": ({ draw }) => draw + 1,
    ...Object.fromEntries(Object.entries(draws).map(([name, values]): Column => [name, ({ draw }) => values[draw]])),
    lp__: ({ chain, i }) => chain.logDensity[i],
    divergent__: ({ chain, i }) => chain.divergent[i],
    converged__: () => Number(faults.length === 0),
    simulated__: () => Number(origin === "simulated"),
  });
}

/** Every row says whether the posterior converged, and what it rests on. */
export function posteriorTables(posterior: Sampled, origin: Origin): Record<string, string> {
  const labels = { converged: () => posterior.faults.length === 0, origin: () => origin };
  const chains = posterior.chains.map(({ statistics }, c) => ({ chain: c + 1, ...statistics }));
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
    "chains.csv": toCsv(chains, {
      chain: (row) => row.chain,
      transitions: (row) => row.transitions,
      divergences: (row) => row.divergences,
      tree_depth_hits: (row) => row.treeDepthHits,
      step_size: (row) => row.stepSize,
      leapfrogs: (row) => row.leapfrogs,
      mean_acceptance: (row) => row.meanAcceptance,
      ...labels,
    }),
    "draws.csv": drawsTable(posterior, origin),
  };
}
