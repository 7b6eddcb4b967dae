import fc from "fast-check";
import { expect, test } from "vitest";
import { quantiles } from "../../src/numerics/summaries.ts";

test("quantiles by selection are those by sorting, with ties, infinities and probabilities in any order", () => {
  const values = fc.array(fc.oneof(fc.integer({ min: -3, max: 3 }), fc.integer(), fc.constant(Infinity)), {
    minLength: 1,
    maxLength: 60,
  });
  const property = fc.property(values, fc.array(fc.nat()), (given, picks) => {
    // With 64 steps each probability is exact, and so names one entry.
    const padded = Array.from({ length: 65 }, (_, i) => given[i % given.length]);
    const sorted = padded.toSorted((a, b) => (a < b ? -1 : 1));
    expect(
      quantiles(
        padded,
        picks.map((pick) => (pick % 65) / 64),
      ),
    ).toEqual(picks.map((pick) => sorted[pick % 65]));
  });
  fc.assert(property, { seed: 7 });
  // R: quantile(c(7, 1, 4, 2), c(0.5, 0.1))
  expect(quantiles([7, 1, 4, 2], [0.5, 0.1])).toEqual([3, 1.3]);
  expect(() => quantiles([1, Number.NaN, 2], [0.5])).toThrow(/NaN/);
});
