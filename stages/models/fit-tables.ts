import type { Origin } from "../../src/engine/origin.ts";
import type { ModelFit } from "../../src/numerics/model/fit.ts";
import { toCsv } from "../../src/tables/write-csv.ts";

/** Every row says whether the fit converged, and what it rests on. */
export function fitTables(fit: ModelFit, origin: Origin): Record<string, string> {
  const { parameters, components, objective, derived, verdict } = fit;
  const labels = { converged: () => verdict.converged, origin: () => origin };
  const files: Record<string, string> = {
    "parameters.csv": toCsv(parameters, {
      parameter: (row) => row.name,
      estimate: (row) => row.estimate,
      se: (row) => row.se,
      at_bound: (row) => row.atBound,
      fixed: (row) => row.fixed,
      random: (row) => row.random,
      ...labels,
    }),
    "components.csv": toCsv([...Object.entries(components), ["total", objective] as const], {
      component: ([name]) => name,
      value: ([, value]) => value,
      ...labels,
    }),
    "convergence.csv": toCsv([verdict], {
      ...labels,
      reason: (row) => row.reason,
      max_gradient: (row) => row.maxGradient,
    }),
  };
  if (Object.keys(derived).length === 0) return files;
  files["derived.csv"] = toCsv(Object.entries(derived), {
    quantity: ([name]) => name,
    estimate: ([, row]) => row.estimate,
    se: ([, row]) => row.se,
    ...labels,
  });
  return files;
}
