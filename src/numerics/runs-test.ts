import { range, total } from "./summaries.ts";

export interface RunsTest {
  positive: number;
  negative: number;
  runs: number;
  expectedRuns: number;
  /** The chance of this many runs or fewer if the signs were in random order. A trend gives too few. */
  p: number;
}

function choose(n: number, k: number): number {
  return k < 0 || k > n ? 0 : range(1, k).reduce((ways, i) => (ways * (n - k + i)) / i, 1);
}

/** The Wald-Wolfowitz test on the signs of a series, with its exact distribution. Zeros are passed over. */
export function runsTest(values: readonly number[]): RunsTest {
  const signs = values.filter((value) => value !== 0).map((value) => value > 0);
  const positive = signs.filter(Boolean).length;
  const negative = signs.length - positive;
  const runs = signs.filter((sign, i) => sign !== signs[i - 1]).length;
  const arrangements = (ofPositive: number, ofNegative: number): number =>
    choose(positive - 1, ofPositive - 1) * choose(negative - 1, ofNegative - 1);
  const ways = range(2, runs).map(
    (r) => arrangements(Math.ceil(r / 2), Math.floor(r / 2)) + arrangements(Math.floor(r / 2), Math.ceil(r / 2)),
  );
  // With one sign only there is no order to test.
  const p = runs > 1 ? total(ways) / choose(signs.length, positive) : Number.NaN;
  return { positive, negative, runs, expectedRuns: 1 + (2 * positive * negative) / signs.length, p };
}
