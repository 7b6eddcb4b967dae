import { findRoot } from "../../numerics/root.ts";

/** Half the 95% point of χ² on one degree of freedom, as the thesis rounds it. */
const LIKELIHOOD_DROP = 1.92;

export interface ResidualSpread {
  /** With divisor n, as in the thesis. It is far too small where a model leaves few degrees of freedom. */
  sigma: number;
  lower: number;
  upper: number;
  cv: number;
  /** With the residual degrees of freedom as divisor. */
  sigmaOnDf: number;
}

/** The residual standard deviation with its likelihood interval (Robinson 2013, Tables 3.11 to 3.15). */
export function residualSpread({ rss, n, df }: { rss: number; n: number; df: number }): ResidualSpread {
  const sigma = Math.sqrt(rss / n);
  const excess = (ratio: number): number => n * Math.log(ratio) + n / (2 * ratio ** 2) - n / 2 - LIKELIHOOD_DROP;
  const [lower, upper] = [findRoot(excess, 0.01, 1), findRoot(excess, 1, 100)];
  // The thesis divides the width by 3.84, where a normal interval would call for 3.92.
  const cv = (upper - lower) / (2 * LIKELIHOOD_DROP);
  return { sigma, lower: lower * sigma, upper: upper * sigma, cv, sigmaOnDf: Math.sqrt(rss / df) };
}
