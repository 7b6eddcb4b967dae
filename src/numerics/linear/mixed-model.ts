// Linear mixed models with random intercepts, by REML. The fixed effects and the residual variance are profiled out
// (Bates et al. 2015), which leaves one ratio γ of variances for each grouping. All is computed from cross-products,
// so an iteration costs the same for any number of rows.
import { minimise } from "../optimise/minimise.ts";
import type { Objective } from "../optimise/objective.ts";
import { judge, type Verdict } from "../optimise/verdict.ts";
import { range, total } from "../summaries.ts";
import { cholesky, solveLower, solveUpper } from "./cholesky.ts";
import { leastSquares } from "./least-squares.ts";
import type { Term } from "./regression.ts";

export interface Grouping {
  name: string;
  /** Each row's group. */
  levels: readonly string[];
}

export interface MixedFit {
  coefficients: { term: string; estimate: number; se: number }[];
  /** For each grouping, then `residual`. */
  sds: { name: string; sd: number }[];
  /** −2 times the restricted log-likelihood, as lme4 gives it. */
  criterion: number;
  verdict: Verdict;
}

const MOST_RATIO = 1e8;

const dot = (a: Float64Array, b: Float64Array): number => total(a.map((value, i) => value * b[i]!));

/** Of the columns [Z X y], where Z has one indicator for each group. `groupingOf` says whose each of those is. */
function crossProducts(
  columns: readonly (readonly number[])[],
  groupings: readonly Grouping[],
): { products: Float64Array[]; groupingOf: number[] } {
  const groupingOf: number[] = [];
  const indicators = groupings.map(({ levels }, k) => {
    const places = new Map([...new Set(levels)].map((level) => [level, groupingOf.push(k) - 1]));
    return levels.map((level) => places.get(level)!);
  });
  const size = groupingOf.length + columns.length;
  const products = Array.from({ length: size }, () => new Float64Array(size));
  for (const row of columns[0]!.keys()) {
    const entries = [
      ...indicators.map((places) => [places[row]!, 1] as const),
      ...columns.map((values, j) => [groupingOf.length + j, values[row]!] as const),
    ];
    for (const [i, a] of entries) for (const [j, b] of entries) products[i]![j]! += a * b;
  }
  return { products, groupingOf };
}

/** Throws `IllConditionedError` if the fixed terms cannot be told apart. */
export function fitMixedModel(
  terms: readonly Term[],
  groupings: readonly Grouping[],
  response: readonly number[],
): MixedFit {
  const design = terms.map(({ values }) => values);
  // Only what least squares leaves is fitted, so that a large mean costs no digits in the cross-products.
  const { estimates, residuals } = leastSquares(design, response);
  const { products, groupingOf } = crossProducts([...design, residuals], groupings);
  const [q, m] = [groupingOf.length, groupingOf.length + terms.length];
  const df = response.length - terms.length;

  /** With Λ = √γ, the factor L of [ZΛ X]ᵀ[ZΛ X] + diag(I, 0), and each column's cross-products solved by L. */
  const solveAt = (ratios: Float64Array) => {
    const scales = range(0, m - 1).map((i) => (i < q ? Math.sqrt(ratios[groupingOf[i]!]!) : 1));
    const factor = new Float64Array(m * m).map((_, k) => {
      const [i, j] = [Math.floor(k / m), k % m];
      return scales[i]! * scales[j]! * products[i]![j]! + Number(i === j && i < q);
    });
    const definite = cholesky(factor, m) === m;
    const solved = (column: number): Float64Array => {
      const entries = Float64Array.from(scales, (scale, i) => scale * products[column]![i]!);
      solveLower(factor, m, entries);
      return entries;
    };
    const y = solved(m);
    const rss = products[m]![m]! - dot(y, y);
    const logDeterminant = 2 * total(scales.map((_, i) => Math.log(factor[i * m + i]!)));
    const criterion = definite ? logDeterminant + df * (1 + Math.log((2 * Math.PI * rss) / df)) : Number.NaN;
    return { factor, solved, y, rss, criterion };
  };

  // With P the REML projection, A = ZᵀPZ and u = ZᵀPy give exact slopes and curvatures in γ, at zero too.
  const objective: Objective = {
    value: (ratios) => solveAt(ratios).criterion,
    expand(ratios, gradient, hessian) {
      const { solved, y, rss, criterion } = solveAt(ratios);
      const z = groupingOf.map((_, i) => solved(i));
      const u = z.map((column, i) => products[i]![m]! - dot(column, y));
      gradient.fill(0);
      hessian.fill(0);
      for (const [i, k] of groupingOf.entries()) {
        for (const [j, l] of groupingOf.entries()) {
          const a = products[i]![j]! - dot(z[i]!, z[j]!);
          const pull = (u[i]! * u[j]!) / rss;
          if (i === j) gradient[k]! += a - df * pull;
          hessian[k * ratios.length + l]! += df * pull * (2 * a - pull) - a * a;
        }
      }
      return criterion;
    },
  };
  const all = (value: number): Float64Array => new Float64Array(groupings.length).fill(value);
  const bounds = { lower: all(0), upper: all(MOST_RATIO) };
  const best = [0.01, 1, 100]
    .map((start) => minimise(objective, { ...bounds, start: all(start) }))
    .reduce((lowest, next) => (next.value < lowest.value - 1e-9 || Number.isNaN(lowest.value) ? next : lowest));

  const { factor, y: effects, rss, criterion } = solveAt(best.x);
  solveUpper(factor, m, effects);
  const variance = rss / df;
  const coefficients = terms.map(({ name }, j) => {
    const unit = new Float64Array(m).map((_, i) => Number(i === q + j));
    solveLower(factor, m, unit);
    return { term: name, estimate: estimates[j]! + effects[q + j]!, se: Math.sqrt(variance * dot(unit, unit)) };
  });
  const sds = groupings.map(({ name }, k) => ({ name, sd: Math.sqrt(variance * best.x[k]!) }));
  return {
    coefficients,
    sds: [...sds, { name: "residual", sd: Math.sqrt(variance) }],
    criterion,
    verdict: judge(
      best,
      bounds,
      groupings.map(({ name }) => `the variance of ${name}`),
    ),
  };
}
