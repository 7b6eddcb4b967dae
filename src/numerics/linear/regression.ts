import studentCdf from "@stdlib/stats-base-dists-t-cdf";
import studentQuantile from "@stdlib/stats-base-dists-t-quantile";
import { IllConditionedError, leastSquares } from "./least-squares.ts";

export interface Coefficient {
  term: string;
  estimate: number;
  se: number;
  /** Two-sided, from Student's t. */
  p: number;
  /** The 95% confidence limits. */
  lower: number;
  upper: number;
}

export type Regression =
  | { estimable: true; coefficients: Coefficient[]; n: number; df: number; rss: number }
  | { estimable: false; reason: string };

export interface Term {
  name: string;
  values: number[];
}

/** Ordinary least squares on exactly the given terms: no intercept is added. */
export function regress(terms: readonly Term[], response: readonly number[]): Regression {
  const n = response.length;
  const df = n - terms.length;
  if (df < 1) return { estimable: false, reason: `${n} rows are too few for ${terms.length} terms` };
  try {
    const design = terms.map((term) => term.values);
    const { estimates, unscaledVariances, rss } = leastSquares(design, response);
    const t = studentQuantile(0.975, df);
    const coefficients = terms.map(({ name }, j): Coefficient => {
      const estimate = estimates[j]!;
      const se = Math.sqrt((rss / df) * unscaledVariances[j]!);
      const p = 2 * studentCdf(-Math.abs(estimate / se), df);
      return { term: name, estimate, se, p, lower: estimate - t * se, upper: estimate + t * se };
    });
    return { estimable: true, coefficients, n, df, rss };
  } catch (error) {
    if (!(error instanceof IllConditionedError)) throw error;
    const aliased = error.columns.map((j) => terms[j]!.name).join(", ");
    return { estimable: false, reason: `${aliased} cannot be told apart from the other terms` };
  }
}
