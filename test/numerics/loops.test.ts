// Expected values are those of the same model as one graph with dense matrices, which shares none of the code for
// loops, shapes, colours or sparse factors.
import { expect, test } from "vitest";
import { CompiledModel } from "../../src/numerics/model/compiled-model.ts";
import { declareModel } from "../../src/numerics/model/definition.ts";
import { denseEffects } from "../../src/numerics/model/dense-effects.ts";
import { Marginal, pick } from "../../src/numerics/model/laplace.ts";
import { fitByLaplace } from "../../src/numerics/model/laplace-fit.ts";
import { sparseEffects } from "../../src/numerics/model/sparse-effects.ts";
import { fitModel, logDensity, math, randomStream } from "../../src/numerics/public.ts";
import { range, total } from "../../src/numerics/summaries.ts";
import { SummedModel } from "../../src/numerics/terms/summed-model.ts";
import { expectRelative } from "../support/tables.ts";

const { add, at, div, exp, log, logistic, mul, neg, square, sub, sum, sumOver } = math;
const { normal, poisson, binomial, negativeBinomial, studentT } = logDensity;

const random = randomStream("loops");
const ROWS = 131;
const column = (cell) => range(1, ROWS).map(cell);
const data = {
  g: column((i) => i % 12),
  h: column(() => random.integer(0, 11)),
  kind: column(() => random.integer(0, 1)),
  x: column(() => random.normal()),
  y: column((i) => random.poisson(3 * Math.exp(Math.sin(i % 12)))),
};
const rows = range(0, ROWS - 1).map((i) => Object.fromEntries(Object.entries(data).map(([name, it]) => [name, it[i]])));
const levels = { g: range(0, 11) };

const mixed = (objective, derived = () => ({})) => ({
  parameters: [
    { name: "b", length: 2, start: [0.8, 1.1] },
    { name: "sd", start: 0.7, lower: 0 },
    { name: "u", length: 12, start: 0, random: true },
  ],
  evaluate(value, vector) {
    const given = { b: vector("b"), sd: value("sd"), u: vector("u") };
    return { components: { all: neg(objective(given)) }, derived: derived(given) };
  },
});
const independent = ({ u, sd }) => sumOver(levels, ({ g }) => normal(at(u, g), 0, sd));
const count = ({ b, u }, row) => poisson(row.y, exp(add(at(b, row.kind), at(u, row.g))));
const counts = (given) => sumOver(data, (row) => count(given, row));
const withPrior = (term) => (given) =>
  add(
    independent(given),
    sumOver(data, (row) => term(given, row)),
  );

// Each has its objective, and whether the rows of data should run in a loop.
const models = {
  "independent effects": [withPrior(count), true],
  "a random walk, with positions worked out from a column": [
    (it) =>
      add(
        counts(it),
        normal(it.u[0], 0, 1),
        sumOver({ g: range(1, 11) }, ({ g }) => normal(at(it.u, g), at(it.u, sub(g, 1)), it.sd)),
      ),
    true,
  ],
  "crossed effects, which in some rows are the same effect": [
    withPrior(({ b, u }, { y, g, h }) => negativeBinomial(y, exp(add(b[0], at(u, g), mul(0.5, at(u, h)))), exp(b[1]))),
    true,
  ],
  "a binomial with a vector of data": [
    withPrior(({ b, u }, { y, g, x }) =>
      binomial(y, add(y, at(range(1, 12), g)), logistic(add(b[0], mul(b[1], x), at(u, g)))),
    ),
    true,
  ],
  "terms written one by one": [
    (it) =>
      add(
        sum(rows.map((row) => studentT(row.y + row.x, 5, add(mul(3, it.b[0]), it.u[row.g]), exp(it.b[1])))),
        independent(it),
      ),
    true,
  ],
  "a sum divided by a variance": [
    (it) =>
      sub(
        counts(it),
        add(
          mul(12, log(it.sd)),
          div(
            sumOver(levels, ({ g }) => square(at(it.u, g))),
            mul(2, square(it.sd)),
          ),
        ),
      ),
    true,
  ],
  "a sum inside a logarithm": [
    (it) =>
      sub(
        independent(it),
        mul(60, log(sumOver(data, ({ y, g, kind }) => square(sub(y, add(at(it.b, kind), at(it.u, g))))))),
      ),
    undefined,
  ],
  "a recursion, which fits no loop": [
    ({ b, u, sd }) => {
      let state = b[0];
      return sum(
        u.map((step, g) => {
          state = add(mul(0.5, log(add(1, exp(state)))), mul(sd, step), b[1]);
          return add(normal(step, 0, 1), poisson(data.y[g], exp(state)));
        }),
      );
    },
    false,
  ],
  "a short random walk, which is coloured": [
    ({ b, u, sd }) =>
      sum(u.map((state, g) => add(normal(state, u[g - 1] ?? 0, sd), poisson(data.y[g], exp(add(b[g % 2], state)))))),
    false,
  ],
  "a vector of computed values": [
    withPrior((it, row) => count({ ...it, u: it.u.map((z) => mul(z, it.sd)) }, row)),
    undefined,
  ],
  "a branch on a row's value": [
    withPrior((it, row) => count({ ...it, b: row.y === 4 ? [1, 1] : it.b }, row)),
    undefined,
  ],
  "a row's value used as a plain number": [
    withPrior(({ b, u }, row) => poisson(row.y, exp(add(b[row.kind], mul(Math.abs(row.x), u[row.g]))))),
    undefined,
  ],
};

test.each(Object.entries(models))("%s: the derivatives and the marginal likelihood", (_, [objective, looped]) => {
  const model = declareModel(mixed(objective));
  const [dense, joint] = [new CompiledModel(model), new SummedModel(model)];
  if (looped !== undefined) expect(joint.loopedRows >= ROWS).toBe(looped);
  const x = dense.start.map((start, i) => start + 0.1 * Math.sin(i));
  const expand = (compiled) => {
    const [gradient, hessian] = [new Float64Array(15), new Float64Array(225)];
    return [compiled.expand(x, gradient, hessian), compiled.value(x), ...gradient, ...hessian];
  };
  const integrate = (integrand) => {
    const marginal = new Marginal(integrand, x);
    const mode = marginal.conditional(pick(x, integrand.outer));
    return [mode.value, ...mode.x, ...marginal.gradient(mode), ...marginal.profileHessian(mode)];
  };
  const actual = [...expand(joint), ...integrate(sparseEffects(new SummedModel(model, { integrating: true })))];
  for (const [k, expected] of [...expand(dense), ...integrate(denseEffects(dense))].entries()) {
    expect(expected).not.toBeNaN();
    expectRelative(actual[k], expected, 1e-8, `value ${k}`);
  }
});

test("every estimate and standard error of a fit, with derived quantities in one, two and all the effects", () => {
  const definition = mixed(models["a random walk, with positions worked out from a column"][0], ({ b, u, sd }) => ({
    means: u.slice(0, 2).map((effect) => exp(add(b[0], effect))),
    step: div(sub(u[4], u[3]), sd),
    far: sub(u[10], u[2]),
    all: sum(u.map(exp)),
  }));
  const dense = new CompiledModel(declareModel(definition));
  const [actual, expected] = [fitModel(definition), fitByLaplace(dense, dense.start, 100)];
  expect(actual.verdict.converged).toBe(true);
  expect(Object.keys(actual.derived)).toEqual(["means[1]", "means[2]", "step", "far", "all"]);
  const numbers = ({ parameters, derived, components }) => [
    ...[...parameters, ...Object.values(derived)].flatMap(({ estimate, se }) => [estimate, se]),
    ...Object.values(components),
  ];
  for (const [k, value] of numbers(expected).entries()) expectRelative(numbers(actual)[k], value, 1e-5, `value ${k}`);
});

test("a loop over several blocks and an odd row gives the mean and its error in closed form", () => {
  const y = range(1, 2051).map((i) => i % 7);
  const { parameters } = fitModel({
    parameters: [{ name: "mean", start: 1, lower: 0 }],
    evaluate: (value) => ({ components: { y: neg(sumOver({ y }, (row) => poisson(row.y, value("mean")))) } }),
  });
  expectRelative(parameters[0].estimate, total(y) / 2051, 1e-10);
  expectRelative(parameters[0].se, Math.sqrt(total(y)) / 2051, 1e-10);
});

const long = range(1, 20_000).map((i) => (i === 12_345 ? 1.5 : 1 + Math.abs(Math.sin(i))));
test.each([
  [
    "a branch on two columns at once",
    { a: [0, 0, 1, 1, 0, 1, 0], b: [0, 1, 0, 1, 1, 0, 0] },
    () => (row) => (row.a === 1 && row.b === 1 ? 7 : 0),
    1,
  ],
  [
    "a branch that one row in 20,000 takes",
    { y: long },
    () => (row) => (row.y === 1.5 ? 1.6 : row.y),
    (total(long) + 0.1) / 20_000,
  ],
  [
    "a value carried from row to row",
    { y: [1, 1, 1, 1, 1] },
    () => {
      let running = 0;
      return (row) => {
        running = add(running, row.y);
        return running;
      };
    },
    3,
  ],
])("%s, which one traced row cannot show, gives the mean that plain numbers give", (_, columns, makeCell, mean) => {
  const { parameters } = fitModel({
    parameters: [{ name: "mean", start: 0 }],
    evaluate(value) {
      const cell = makeCell();
      return { components: { y: sumOver(columns, (row) => square(sub(cell(row), value("mean")))) } };
    },
  });
  expectRelative(parameters[0].estimate, mean, 1e-9);
});

test("the rounding of 300,000 like terms is not taken for a branch", () => {
  const y = new Float64Array(300_000).fill(0.7);
  const summed = new SummedModel(
    declareModel({
      parameters: [{ name: "mean", start: 100 }],
      evaluate: (value) => ({ components: { y: sumOver({ y }, (row) => square(sub(row.y, value("mean")))) } }),
    }),
  );
  expect(summed.loopedRows).toBe(300_000);
});

test("in a loop too, a count of 0 has a likelihood at a mean of 0", () => {
  const summed = new SummedModel(
    declareModel({
      parameters: [{ name: "mean", start: 0 }],
      evaluate: (value) => ({ components: { y: sumOver({ y: [0, 0, 0] }, ({ y }) => poisson(y, value("mean"))) } }),
    }),
  );
  expect([summed.loopedRows, summed.value(summed.start)]).toEqual([3, 0]);
});

test("5,000 effects whose squares are summed before they are scaled stay sparse, and give the closed form", () => {
  const y = range(1, 5000).map((i) => 2 * Math.sin(i));
  const { parameters, verdict } = fitModel({
    parameters: [
      { name: "variance", start: 2, lower: 0 },
      { name: "u", length: 5000, start: 0, random: true },
    ],
    evaluate: (value, vector) => ({
      components: {
        y: mul(0.5, sum(vector("u").map((u, i) => square(sub(y[i], u))))),
        u: add(mul(2500, log(value("variance"))), div(sum(vector("u").map(square)), mul(2, value("variance")))),
      },
    }),
  });
  const variance = total(y.map((it) => it * it)) / 5000;
  expect(verdict.converged).toBe(true);
  expectRelative(parameters[0].estimate, variance - 1, 1e-6);
  expectRelative(parameters[0].se, variance * Math.sqrt(2 / 5000), 1e-6);
});

const many = (parameter, objective) => () =>
  fitModel({
    parameters: [{ name: "u", start: 0, ...parameter }],
    evaluate: (_, vector) => ({ components: { all: objective(vector("u")) } }),
  });

test.each([
  [
    "ordinary parameters",
    many({ length: 1001 }, sum),
    /1001 parameters that are not integrated out, and the limit is 1000/,
  ],
  [
    "ordinary parameters times all parameters",
    () =>
      fitModel({
        parameters: [
          { name: "b", length: 1000, start: 0 },
          { name: "u", length: 19_001, start: 0, random: true },
        ],
        evaluate: () => expect.unreachable(),
      }),
    /1000 ordinary parameters and 20001 in all/,
  ],
  ["parameters of any kind", many({ length: 1e9, random: true }, sum), /2000000 parameters at most/],
  ["linked effects", many({ length: 2001, random: true }, (u) => square(sum(u))), /too closely linked/],
  [
    "rows that have to be traced one by one",
    many({ length: 1 }, ([u]) =>
      sumOver({ x: new Float64Array(1e6).map((_, i) => i) }, ({ x }) =>
        sum(range(1, 9).map((k) => exp(mul(u, 10 * x + k)))),
      ),
    ),
    /more than 8 million operations/,
  ],
  [
    "a bad position",
    many({ length: 2 }, (u) => sumOver({ g: [0, 2] }, ({ g }) => at(u, g))),
    /position 2, but .* 0 to 1/,
  ],
  ["a bad count", many({ length: 1 }, ([u]) => sumOver({ y: [1, -9] }, ({ y }) => poisson(y, u))), /-9 in row 2/],
])("refused at once: %s", (_, fit, message) => {
  expect(fit).toThrow(message);
});
