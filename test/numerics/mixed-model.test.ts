import fc from "fast-check";
import { expect, test } from "vitest";
import { fitMixedModel } from "../../src/numerics/linear/mixed-model.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { mean, range, total } from "../../src/numerics/summaries.ts";
import { expectRelative } from "../support/tables.ts";

// In a balanced one-way design REML is the analysis of variance, cut off at zero (Searle et al. 1992, section 3.8).
test("a balanced one-way design gives the ANOVA estimates, whatever the mean and whether or not a variance is zero", () => {
  let atZero = 0;
  const design = fc.record({
    groups: fc.integer({ min: 3, max: 9 }),
    size: fc.integer({ min: 2, max: 6 }),
    spread: fc.constantFrom(0, 0.5, 20),
    level: fc.constantFrom(0, 1e6),
    seed: fc.nat(),
  });
  const property = fc.property(design, ({ groups, size, spread, level, seed }) => {
    const random = randomStream(`${seed}`);
    const cells = range(1, groups)
      .map(() => level + spread * random.normal())
      .map((centre) => range(1, size).map(() => centre + random.normal()));
    const y = cells.flat();
    const between = size * total(cells.map((cell) => (mean(cell) - mean(y)) ** 2));
    const within = total(cells.flatMap((cell) => cell.map((value) => (value - mean(cell)) ** 2)));
    const [msb, msw] = [between / (groups - 1), within / (y.length - groups)];
    const residual = msb > msw ? msw : (between + within) / (y.length - 1);
    atZero += Number(msb <= msw);

    const levels = y.map((_, i) => `${Math.floor(i / size)}`);
    const fit = fitMixedModel([{ name: "mean", values: y.map(() => 1) }], [{ name: "group", levels }], y);
    expect(fit.verdict.converged).toBe(true);
    expectRelative(fit.sds[0].sd ** 2, Math.max(0, msb - msw) / size, 1e-6);
    expectRelative(fit.sds[1].sd ** 2, residual, 1e-6);
    expectRelative(fit.coefficients[0].estimate, mean(y), 1e-9);
    expectRelative(fit.coefficients[0].se ** 2, Math.max(msb, residual) / y.length, 1e-6);
  });
  fc.assert(property, { seed: 4, numRuns: 60 });
  expect(atZero).toBeGreaterThan(5);
});
