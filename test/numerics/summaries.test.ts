import fc from "fast-check";
import { expect, test } from "vitest";
import { randomStream } from "../../src/numerics/random.ts";
import { toDigits } from "../../src/numerics/rounding.ts";
import { quantiles, range } from "../../src/numerics/summaries.ts";

test("quantiles are those by sorting, with ties, infinities and probabilities in any order", () => {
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

test.each([
  ["normal", (z) => z],
  ["heavy-tailed", (z) => Math.exp(30 * z)],
  ["nearly constant", (z) => 1 + Math.round(z) * Number.EPSILON],
  ["minute", (z) => z * 1e-320],
  ["as wide as doubles go", (z) => Math.tanh(z) * Number.MAX_VALUE],
])("the quantiles of many %s values are those by sorting", (name, shape) => {
  const random = randomStream("quantiles", name);
  const values = Float64Array.from({ length: 2 ** 16 + 1 }, () => shape(random.normal()) + 0);
  const [sorted, probabilities] = [values.toSorted(), range(0, 32).map((i) => ((7 * i) % 33) / 32)];
  expect(quantiles(values, probabilities)).toEqual(probabilities.map((p) => sorted[p * 2 ** 16]));
});

test("a value rounded to six digits prints in six, and is within half of the last", () => {
  const property = fc.property(
    fc.double({ min: -1e300, max: 1e300, noNaN: true }),
    fc.double({ min: -30, max: 30, noNaN: true }),
    (any, power) => {
      for (const value of [any, -(10 ** power)]) {
        const rounded = toDigits(value, 6);
        expect(Number(rounded.toPrecision(6))).toBe(rounded + 0);
        expect(Math.abs(rounded - value)).toBeLessThanOrEqual(5.000001e-6 * Math.abs(value));
      }
    },
  );
  fc.assert(property, { seed: 7, numRuns: 2000 });
  expect([0, Infinity, Number.NaN, 0.12345678, 1234567].map((it) => toDigits(it, 6))).toEqual([
    0,
    Infinity,
    Number.NaN,
    0.123457,
    1234570,
  ]);
});
