import { expect, test } from "vitest";
import { randomStream } from "../../src/numerics/random.ts";
import { mean, quantiles, range, standardDeviation } from "../../src/numerics/summaries.ts";
import { expectWithin } from "../support/tables.ts";

test("a stream is fixed by its names, and similar names give unrelated streams", () => {
  const first = (...names) => randomStream(...names).uniform();
  expect(first("a", 1)).toBe(first("a", 1));
  expect(new Set([first("a", 1), first("a", "1"), first("a1"), first("ab", "c"), first("a", "bc")]).size).toBe(5);
  // Four standard errors of a uniform mean.
  expectWithin(mean(range(1, 2000).map((seed) => first("a", seed))), 0.5, 4 / Math.sqrt(12 * 2000));
});

test.each([
  ["normal", [], 0, 1],
  ["gamma", [0.4, 5], 2, Math.sqrt(10)],
  ["poisson", [300], 300, Math.sqrt(300)],
  ["integer", [1, 6], 3.5, Math.sqrt(35 / 12)],
])("%s draws have their theoretical mean and sd", (name, parameters, expectedMean, sd) => {
  const random = randomStream("moments", name);
  const draws = range(1, 40_000).map(() => random[name](...parameters));
  expectWithin(mean(draws), expectedMean, (4 * sd) / 200);
  expectWithin(standardDeviation(draws) / sd, 1, 0.04);
});

test("quantiles are R's default, type 7, and refuse NaN", () => {
  expect(quantiles([10, 2, 1, 4], [0, 0.25, 0.5, 1])).toEqual([1, 1.75, 3, 10]);
  expect(() => quantiles([1, Number.NaN, 2], [0.5])).toThrow(/NaN/);
});
