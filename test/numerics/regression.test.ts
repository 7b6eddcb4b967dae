import fc from "fast-check";
import { expect, test } from "vitest";
import { leastSquares } from "../../src/numerics/linear/least-squares.ts";
import { regress } from "../../src/numerics/linear/regression.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { expectWithin } from "../support/tables.ts";

const ones = { name: "intercept", values: [1, 1, 1, 1] };
const x = { name: "x", values: [0, 1, 2, 3] };

test("a straight line has the textbook slope, error and p", () => {
  // By hand: Sxx = 5, Sxy = 5.5 and RSS = 2.7. On 2 degrees of freedom, p = 1 − t/√(2 + t²).
  const { coefficients, rss, df } = regress([ones, x], [1, 3, 2, 5]);
  const t = 1.1 / Math.sqrt(1.35 / 5);
  expect(df).toBe(2);
  expectWithin(rss, 2.7, 1e-13);
  expectWithin(coefficients[1].estimate, 1.1, 1e-13);
  expectWithin(coefficients[1].se, 1.1 / t, 1e-13);
  expectWithin(coefficients[1].p, 1 - t / Math.sqrt(2 + t * t), 1e-13);
});

test("an aliased or empty column is named, and too few rows are refused", () => {
  const aliased = { name: "twice_x_plus_1", values: [1, 3, 5, 7] };
  expect(regress([ones, x, aliased], [1, 3, 2, 5])).toMatchObject({
    estimable: false,
    reason: expect.stringMatching(/told apart/),
  });
  expect(regress([ones, { name: "empty", values: [0, 0, 0, 0] }], [1, 3, 2, 5]).reason).toMatch(/^empty cannot/);
  expect(regress([{ name: "mean", values: [1] }], [1]).reason).toMatch(/too few/);
  expect(() => regress([ones], [1, 2, Number.NaN, 4])).toThrow(/finite/);
});

test("residuals are orthogonal to each column, whatever the columns' scales", () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 7 }), (seed, count) => {
    const random = randomStream("design", seed);
    const draw = (scale) => Array.from({ length: 12 }, () => scale * random.normal());
    const design = Array.from({ length: count }, () => draw(10 ** random.integer(-8, 8)));
    const { residuals, rss } = leastSquares(design, draw(1));
    expectWithin(rss, Math.hypot(...residuals) ** 2, 1e-11);
    for (const column of design) {
      const product = column.reduce((total, entry, i) => total + entry * residuals[i], 0);
      expectWithin(product / Math.hypot(...column), 0, 1e-11);
    }
  });
  fc.assert(property, { seed: 3 });
});
