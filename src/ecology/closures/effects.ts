// value ~ colony + colony:closed with random years, as in Sherley et al. (2018) and Sydeman et al. (2021).
import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import { fitMixedModel, type Grouping, type MixedFit } from "../../numerics/linear/mixed-model.ts";
import type { Term } from "../../numerics/linear/regression.ts";
import { groupBy } from "../group-by.ts";

export interface ClosureResponse {
  response: string;
  year: number;
  month: string | null;
  colony: string;
  closed: boolean;
  value: number;
}

export interface ClosureEffect {
  response: string;
  colony: string;
  /** Closed minus open, with 95% limits. Null if it cannot be estimated. */
  effect: { estimate: number; se: number; lower: number; upper: number } | null;
  /** Why there is no estimate, or why not to rely on it. */
  fault: string;
  closedYears: number;
  openYears: number;
}

export interface ClosureFit {
  response: string;
  rows: number;
  model: MixedFit | null;
  effects: ClosureEffect[];
}

/** What varies at random within a year. */
export type WithinYear = "colony" | "month";

const distinct = (levels: readonly unknown[]): number => new Set(levels).size;

/** A grouping is left out if it has a group for each row, as annual rows do, or only repeats the one above it. */
function groupingsOf(rows: readonly ClosureResponse[], within: WithinYear): Grouping[] {
  const years = rows.map(({ year }) => String(year));
  const inner = rows.map((row) => `${row.year} ${row[within]}`);
  const annual = distinct(rows.map(({ year, colony }) => `${year} ${colony}`)) === rows.length;
  const nested = !annual && distinct(inner) > distinct(years) && distinct(inner) < rows.length;
  return [
    ...(distinct(years) < rows.length ? [{ name: "year", levels: years }] : []),
    ...(nested ? [{ name: `year:${within}`, levels: inner }] : []),
  ];
}

function obstacle(rows: readonly ClosureResponse[], terms: number): string {
  if (distinct(rows.map(({ year }) => year)) < 3) return "it has fewer than three years";
  const cells = groupBy(rows, ({ colony, closed }) => [colony, closed]);
  if (rows.length < terms + 2) return `${rows.length} rows are too few for ${terms} terms and their variances`;
  return cells.every((cell) => distinct(cell.map(({ value }) => value)) === 1) ? "its values do not vary" : "";
}

/** The rows are those of one response. */
export function fitClosure(rows: readonly ClosureResponse[], within: WithinYear): ClosureFit {
  const { response } = rows[0]!;
  const colonies = groupBy(rows, ({ colony }) => colony).map((own) => {
    const yearsWhen = (closed: boolean): number => distinct(own.flatMap((it) => (it.closed === closed ? it.year : [])));
    return { colony: own[0]!.colony, closedYears: yearsWhen(true), openYears: yearsWhen(false) };
  });
  const terms = colonies.flatMap(({ colony, closedYears, openYears }): Term[] => [
    { name: `open ${colony}`, values: rows.map((row) => Number(row.colony === colony)) },
    ...(closedYears > 0 && openYears > 0
      ? [{ name: `closed ${colony}`, values: rows.map((row) => Number(row.colony === colony && row.closed)) }]
      : []),
  ]);
  const unfittable = obstacle(rows, terms.length);
  const values = rows.map(({ value }) => value);
  const model = unfittable ? null : fitMixedModel(terms, groupingsOf(rows, within), values);

  const effects = colonies.map((counts): ClosureEffect => {
    const found = model?.coefficients.find(({ term }) => term === `closed ${counts.colony}`);
    if (!model || !found) {
      const fault = unfittable || `the colony was never ${counts.closedYears ? "open" : "closed"}`;
      return { response, ...counts, effect: null, fault };
    }
    // Closures change between years, so the years are the replicates however many birds were measured in each.
    const { estimate, se } = found;
    const margin = se * studentQuantile(0.975, Math.max(1, counts.closedYears + counts.openYears - 2));
    const fault = model.verdict.converged ? "" : `the fit did not converge (${model.verdict.reason})`;
    return { response, ...counts, effect: { estimate, se, lower: estimate - margin, upper: estimate + margin }, fault };
  });
  return { response, rows: rows.length, model, effects };
}
