// value ~ colony + colony:closed with random years, as in Sherley et al. (2018) and Sydeman et al. (2021).
// The pooled model, value ~ colony + closed, gives all colonies one effect.
import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import { groupBy } from "../../numerics/group-by.ts";
import { fitMixedModel, type Grouping, type MixedFit } from "../../numerics/linear/mixed-model.ts";
import type { Term } from "../../numerics/linear/regression.ts";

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
  /** `ALL_COLONIES` for the pooled effect. */
  colony: string;
  /** Closed minus open, with 95% limits. Null if it cannot be estimated. */
  effect: { estimate: number; se: number; lower: number; upper: number } | null;
  /** Why there is no estimate, or why not to rely on it. */
  fault: string;
  closedYears: number;
  openYears: number;
  pooled?: true;
  /** The same model's value in an average open year, at each colony to which the effect applies. */
  open?: { colony: string; value: number }[];
}

const ALL_COLONIES = "All colonies";

export interface ClosureFit {
  response: string;
  pooled: boolean;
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

const yearsOf = (rows: readonly ClosureResponse[]): number => distinct(rows.map(({ year }) => year));
const wasBoth = (rows: readonly ClosureResponse[]): boolean => distinct(rows.map(({ closed }) => closed)) === 2;

/** The rows are those of one response. */
export function fitClosure(rows: readonly ClosureResponse[], within: WithinYear, pooled = false): ClosureFit {
  const { response } = rows[0]!;
  const colonies = groupBy(rows, ({ colony }) => colony);
  const indicator = (name: string, holds: (row: ClosureResponse) => boolean): Term => ({
    name,
    values: rows.map((row) => Number(holds(row))),
  });
  /** The colonies that share each effect. One that was never both open and closed says nothing of any. */
  const sharers = pooled
    ? [{ colony: ALL_COLONIES, members: colonies.filter(wasBoth) }]
    : colonies.map((own) => ({ colony: own[0]!.colony, members: [own] }));
  const terms = [
    ...colonies.map(([first]) => indicator(`open ${first!.colony}`, (row) => row.colony === first!.colony)),
    ...sharers.flatMap(({ colony, members }) => {
      const names = new Set(members.map(([first]) => first!.colony));
      return members.some(wasBoth) ? indicator(`closed ${colony}`, (row) => row.closed && names.has(row.colony)) : [];
    }),
  ];
  const unfittable = obstacle(rows, terms.length);
  const values = rows.map(({ value }) => value);
  const model = unfittable ? null : fitMixedModel(terms, groupingsOf(rows, within), values);
  const coefficient = (name: string) => model?.coefficients.find(({ term }) => term === name);

  const effects = sharers.map(({ colony, members }): ClosureEffect => {
    const own = members.flat();
    const [closedYears, openYears] = [true, false].map((closed) => yearsOf(own.filter((it) => it.closed === closed)));
    const named = { response, colony, closedYears: closedYears!, openYears: openYears!, ...(pooled && { pooled }) };
    const found = coefficient(`closed ${colony}`);
    if (!model || !found) {
      const never = pooled
        ? "no colony was both open and closed"
        : `the colony was never ${closedYears ? "open" : "closed"}`;
      return { ...named, effect: null, fault: unfittable || never };
    }
    // Closures change between years, so the years are the replicates however many birds were measured in each.
    const { estimate, se } = found;
    const margin = se * studentQuantile(0.975, Math.max(1, (pooled ? yearsOf(own) : closedYears! + openYears!) - 2));
    return {
      ...named,
      effect: { estimate, se, lower: estimate - margin, upper: estimate + margin },
      fault: model.verdict.converged ? "" : `the fit did not converge (${model.verdict.reason})`,
      open: members.map(([first]) => ({
        colony: first!.colony,
        value: coefficient(`open ${first!.colony}`)!.estimate,
      })),
    };
  });
  return { response, pooled, rows: rows.length, model, effects };
}
