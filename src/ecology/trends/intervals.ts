import { quantiles } from "../../numerics/summaries.ts";

export interface Interval {
  estimate: number;
  lower: number;
  upper: number;
}

/** The median, with the 2.5% and 97.5% quantiles. */
export function centralInterval(draws: Float64Array): Interval {
  const [lower, estimate, upper] = quantiles(draws, [0.025, 0.5, 0.975]) as [number, number, number];
  return { estimate, lower, upper };
}

/** The median, with the shortest interval that holds 95% of the draws. */
export function shortestInterval(draws: Float64Array): Interval {
  const n = draws.length;
  const outside = Math.floor(0.05 * n);
  // The limits lie in the two outer twentieths, so only those are sorted.
  const [low, estimate, high] = quantiles(draws, [outside / (n - 1), 0.5, 1 - outside / (n - 1)]) as number[];
  const [lowest, highest] = [new Float64Array(outside + 1).fill(low!), new Float64Array(outside + 1).fill(high!)];
  for (let i = 0, below = 0, above = 0; i < n; i++) {
    const draw = draws[i]!;
    if (draw < low!) lowest[below++] = draw;
    else if (draw > high!) highest[above++] = draw;
  }
  lowest.sort();
  highest.sort();
  let best = 0;
  for (let i = 1; i <= outside; i++) if (highest[i]! - lowest[i]! < highest[best]! - lowest[best]!) best = i;
  return { estimate: estimate!, lower: lowest[best]!, upper: highest[best]! };
}

/** For independent draws: the rank of the true median among n of them has a standard deviation of √n / 2. */
export function medianMcse(draws: Float64Array): number {
  const reach = 1 / Math.sqrt(draws.length);
  const [below, above] = quantiles(draws, [0.5 - reach, 0.5 + reach]);
  return (above! - below!) / 4;
}
