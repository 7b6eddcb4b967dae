import fc from "fast-check";
import { expect, test } from "vitest";
import { compileFunction } from "../../src/numerics/autodiff/compile.ts";
import { differentiate } from "../../src/numerics/autodiff/differentiate.ts";
import { Graph } from "../../src/numerics/autodiff/graph.ts";
import * as s from "../../src/numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../src/numerics/model/compiled-model.ts";
import { expectRelative } from "../support/tables.ts";

function call(kernel, ...inputs) {
  kernel.inputs.set(inputs);
  kernel.run();
  return [...kernel.outputs];
}

const phi = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
const EULER = 0.5772156649015329;
const ZETA_3 = 1.2020569031595942;

// Closed forms of f, f′, f″ and f‴.
test.each([
  ["sqrt", 4, [2, 1 / 4, -1 / 32, 3 / 256]],
  ["exp", 1, [Math.E, Math.E, Math.E, Math.E]],
  ["expm1", 0, [0, 1, 1, 1]],
  ["log", 2, [Math.LN2, 1 / 2, -1 / 4, 1 / 4]],
  ["log1p", 1, [Math.LN2, 1 / 2, -1 / 4, 1 / 4]],
  ["logistic", Math.log(3), [3 / 4, 3 / 16, -3 / 32, -3 / 128]],
  ["softplus", Math.log(3), [Math.log(4), 3 / 4, 3 / 16, -3 / 32]],
  ["logGamma", 1, [0, -EULER, Math.PI ** 2 / 6, -2 * ZETA_3]],
  ["positivePart", 2, [2, 1, 0, 0]],
  ["positivePart", -2, [0, 0, 0, 0]],
  ["wall", 2, [0, 0, 0, 0]],
  ["normalCdf", 2, [0.9772498680518208, phi(2), -2 * phi(2), 3 * phi(2)]],
])("%s has the right first three derivatives", (name, x, expected) => {
  const kernel = compileFunction(1, (inputs) => {
    const orders = [{ ...s }[name](inputs[0])];
    while (orders.length < 4) orders.push(differentiate(orders.at(-1), inputs)[0]);
    return orders;
  });
  for (const [order, value] of call(kernel, x).entries())
    expectRelative(value, expected[order], 1e-13, `order ${order}`);
});

const steps = [
  s.add,
  s.sub,
  (a, b) => s.mul(s.logistic(a), b),
  (a, b) => s.div(a, s.add(s.square(b), 1)),
  (a) => s.log(s.add(s.square(a), 2)),
  (a) => s.neg(s.softplus(a)),
  (a) => s.sub(0.5, s.exp(s.normalCdf(a))),
];
const programs = fc.array(fc.tuple(fc.nat(steps.length - 1), fc.nat(), fc.nat()), { minLength: 1, maxLength: 25 });
const points = fc.array(
  fc.integer({ min: -200, max: 200 }).map((n) => n / 101),
  { minLength: 3, maxLength: 3 },
);

function follow(program, inputs) {
  const values = [...inputs];
  for (const [step, a, b] of program) values.push(steps[step](values[a % values.length], values[b % values.length]));
  return s.sum(values.slice(-3));
}

test("any program compiles to its plain value, with the gradient of central differences", () => {
  const property = fc.property(programs, points, (program, x) => {
    const kernel = compileFunction(3, (inputs) => {
      const output = follow(program, inputs);
      return [output, ...differentiate(output, inputs)];
    });
    const [value, ...gradient] = call(kernel, ...x);
    expect(value + 0).toBe(follow(program, x) + 0);
    for (const [i, slope] of gradient.entries()) {
      const shifted = (by) => follow(program, x.with(i, x[i] + by));
      expectRelative(slope, (shifted(1e-5) - shifted(-1e-5)) / 2e-5, 1e-6);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([3, 20])("the Hessian of (Σ i·xᵢ)³ in %i parameters is 6ij·Σ i·xᵢ", (n) => {
  const parameters = Array.from({ length: n }, (_, i) => ({ name: `x${i}`, start: 1, lower: 0, upper: 2 }));
  const evaluate = (value) => {
    const total = s.sum(parameters.map(({ name }, i) => s.mul(i + 1, value(name))));
    return { components: { cube: s.mul(total, total, total) } };
  };
  const model = new CompiledModel({ parameters, evaluate });
  const hessian = new Float64Array(n * n);
  model.expand(model.start, new Float64Array(n), hessian);
  expect([...hessian]).toEqual(
    parameters.flatMap((_, i) => parameters.map((_, j) => 3 * n * (n + 1) * (i + 1) * (j + 1))),
  );
});

test("a graph with more live values than a function may have locals still compiles", () => {
  const kernel = compileFunction(1, ([x]) => {
    const terms = [x];
    while (terms.length < 52_000) terms.push(s.add(terms.at(-1), 1));
    return [s.sum(terms)];
  });
  expect(call(kernel, 1)).toEqual([(52_000 * 52_001) / 2]);
});

test("repeated work is one node", () => {
  const graph = new Graph();
  const [a, b] = [graph.input(), graph.input()];
  expect(s.exp(s.mul(a, b)) === s.exp(s.mul(b, a))).toBe(true);
  expect(s.sub(a, b) === s.sub(b, a)).toBe(false);
});

test("a JavaScript operator on a traced value is an error, not NaN", () => {
  expect(() => compileFunction(1, ([x]) => [x * 2])).toThrow(/Use add, sub, mul and div/);
});

test("0·ln 0 is 0, but a zero factor hides no NaN", () => {
  expect(s.mul(0, s.log(0))).toBe(0);
  expect(s.mul(0, s.log(-1))).toBeNaN();
});

test("compiled log1p and softplus keep their relative accuracy at the extremes", () => {
  const kernel = compileFunction(1, ([x]) => [s.log1p(x), s.softplus(s.log(x))]);
  for (const x of [1e-300, 1e-17, 1e-9, 0.3, 1e300]) {
    for (const value of call(kernel, x)) expectRelative(value / Math.log1p(x), 1, 1e-13);
  }
});
