// Expected values are closed forms, or the conditions that define a constrained minimum.
import fc from "fast-check";
import { expect, test } from "vitest";
import { add, div, exp, log, mul, square, sub, sum } from "../../src/numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../src/numerics/model/compiled-model.ts";
import { fitModel } from "../../src/numerics/model/estimate.ts";
import { describeFit, lowestMinimum } from "../../src/numerics/model/fit.ts";
import { expectWithin } from "../support/tables.ts";

const free = (name, start, lower = -100, upper = 100) => ({ name, start, lower, upper });
const model = (parameters, objective) => ({
  parameters,
  evaluate: (value) => ({ components: { all: objective(...parameters.map(({ name }) => value(name))) } }),
});
const rosenbrock = (x, y) => add(square(sub(1, x)), mul(100, square(sub(y, square(x)))));

test("Rosenbrock's valley is followed to (1, 1)", () => {
  const { parameters, verdict } = fitModel(model([free("x", -1.2), free("y", 1)], rosenbrock));
  expect(verdict.converged).toBe(true);
  for (const { estimate } of parameters) expectWithin(estimate, 1, 1e-9);
});

test("a parameter that a bound holds is reported there, without a standard error", () => {
  const { parameters, verdict } = fitModel(model([free("x", -1.2, -2, 0.5), free("y", 1)], rosenbrock));
  expect(verdict.converged).toBe(true);
  expect(parameters[0]).toMatchObject({ estimate: 0.5, atBound: true, se: null });
  expectWithin(parameters[1].estimate, 0.25, 1e-10);
  expectWithin(parameters[1].se, Math.sqrt(1 / 200), 1e-10);
});

test("a normal sample gives the textbook errors: σ/√n, σ/√(2n) and, by the delta method, σ²√(2/n)", () => {
  const sample = [2, 4, 4, 4, 5, 5, 7, 9];
  const { parameters, derived } = fitModel({
    parameters: [free("mean", 0), free("sd", 30, 1e-3)],
    evaluate: (value) => ({
      components: {
        data: sum(sample.map((y) => add(log(value("sd")), mul(0.5, square(div(sub(y, value("mean")), value("sd"))))))),
      },
      derived: { variance: square(value("sd")) },
    }),
  });
  const actual = [...parameters, derived.variance].flatMap(({ estimate, se }) => [estimate, se]);
  for (const [i, expected] of [5, 2 / Math.sqrt(8), 2, 0.5, 4, 2].entries()) expectWithin(actual[i], expected, 1e-9);
});

test("a start on a saddle, where the slope is zero, is left", () => {
  const { parameters, verdict } = fitModel(model([free("x", 0, 0, 5)], (x) => square(sub(square(x), 4))));
  expect(verdict.converged).toBe(true);
  expectWithin(parameters[0].estimate, 2, 1e-9);
});

test("steps into a region where the objective is undefined are taken back", () => {
  const { parameters } = fitModel(model([free("x", 50)], (x) => sub(x, log(x))));
  expectWithin(parameters[0].estimate, 1, 1e-9);
});

test("parameters that only their sum determines do not converge, and one is named", () => {
  const { verdict, parameters } = fitModel(
    model([free("a", 1), free("b", 3)], (a, b) => square(sub(exp(add(a, b)), 2))),
  );
  expect(verdict.converged).toBe(false);
  expect(verdict.reason).toMatch(/do not determine b/);
  expect(parameters.map(({ se }) => se)).toEqual([null, null]);
});

test("a fit that is stopped early, or starts where it is undefined, does not converge", () => {
  const compiled = new CompiledModel(model([free("x", -1.2), free("y", 1)], rosenbrock));
  expect(describeFit(compiled, lowestMinimum(compiled, [compiled.start], 3)).verdict.converged).toBe(false);
  expect(fitModel(model([free("x", -1)], log)).verdict).toMatchObject({
    converged: false,
    reason: expect.stringMatching(/not finite/),
  });
});

test("bad declarations are refused", () => {
  expect(() => fitModel(model([free("x", 7, 0, 1)], square))).toThrow(/x starts at 7/);
  expect(() => fitModel(model([free("x", 0), free("x", 0)], square))).toThrow(/twice/);
  expect(() => fitModel({ parameters: [], evaluate: (value) => ({ components: { a: value("y") } }) })).toThrow(/y/);
});

test("on any convex quadratic in a box, each slope ends zero or against its bound", () => {
  const entry = fc.integer({ min: -9, max: 9 });
  const row = fc.array(entry, { minLength: 5, maxLength: 5 });
  const property = fc.property(fc.array(row, { minLength: 1, maxLength: 6 }), (rows) => {
    const parameters = [0, 1, 2, 3].map((i) => free(`x${i}`, 0, -1, 1));
    const residual = (coefficients, x) => add(3 * coefficients[4], ...x.map((value, i) => mul(coefficients[i], value)));
    const fit = fitModel(model(parameters, (...x) => sum([...rows.map((it) => residual(it, x)), ...x].map(square))));
    const x = fit.parameters.map(({ estimate }) => estimate);
    expect(fit.verdict.converged).toBe(true);
    for (const [i, value] of x.entries()) {
      const slope = 2 * (value + sum(rows.map((it) => it[i] * residual(it, x))));
      expect(Math.abs(value) === 1 ? slope * value : Math.abs(slope)).toBeLessThan(1e-5);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});
