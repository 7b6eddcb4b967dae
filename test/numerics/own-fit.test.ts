// Expected values are closed forms, or the same fit in other units.
import fc from "fast-check";
import { expect, test } from "vitest";
import { fitModel, logDensity, math } from "../../src/numerics/public.ts";
import { range, total } from "../../src/numerics/summaries.ts";
import { expectRelative } from "../support/tables.ts";

const { add, div, exp, log, logistic, mul, neg, square, sub, sum } = math;
const { binomial, normal, poisson } = logDensity;

const model = (parameters, logLikelihood) => ({
  parameters,
  evaluate: (value, vector) => ({ components: { all: neg(logLikelihood(value, vector)) } }),
});
const counts = [3, 9, 4, 14, 6, 2, 11, 7, 5, 20, 8, 1];
const z = [0.3, -1.1, 1.9, 0.4, -2.2, 1.3, -0.2, 2.4, -1.7, 0.9];
const oneWay = (y, sd, effects = {}) =>
  model(
    [
      { name: "sd", start: 1, ...sd },
      { name: "u", length: y.length, start: 0, random: true, ...effects },
    ],
    (value, vector) => sum(vector("u").map((u, i) => add(normal(y[i], u, 1), normal(u, 0, value("sd"))))),
  );

// Each is written with parameter k in units of units[k]. The third is a vector.
const inUnits = {
  "a regression": ([a, b]) =>
    model(
      [
        { name: "a", start: 0 },
        { name: "b", start: 10 * b, lower: 0 },
      ],
      (value) => sum(z.map((y, i) => normal(y + i, mul(div(value("a"), a), i), div(value("b"), b)))),
    ),
  "a variance that goes to zero": ([a, b]) =>
    model(
      [
        { name: "a", start: 3 * a },
        { name: "b", start: b, lower: 0 },
      ],
      (value) => sum(z.map((y) => normal(y, div(value("a"), a), math.sqrt(add(9, square(div(value("b"), b))))))),
    ),
  "a start on a saddle": ([a, b]) =>
    model(
      [
        { name: "a", start: 0, lower: 0 },
        { name: "b", start: 0 },
      ],
      (value) => add(normal(4, square(div(value("a"), a)), 1), normal(1, div(value("b"), b), 1)),
    ),
  "a Poisson mixed model": ([a, b, c]) =>
    model(
      [
        { name: "a", start: 10 * a, lower: 0 },
        { name: "b", start: b, lower: 0 },
        { name: "u", length: 12, start: 0, random: true },
      ],
      (value, vector) =>
        sum(
          vector("u").map((u, i) =>
            add(poisson(counts[i], mul(div(value("a"), a), exp(div(u, c)))), normal(div(u, c), 0, div(value("b"), b))),
          ),
        ),
    ),
};

test.each(Object.entries(inUnits))("%s has the same estimates, errors and verdict in any units", (_, make) => {
  const plain = fitModel(make([1, 1, 1]));
  expect(plain.verdict.converged).toBe(true);
  const unit = fc.integer({ min: -14, max: 14 }).map((power) => 10 ** power);
  const property = fc.property(fc.tuple(unit, unit, unit), (units) => {
    const { parameters, verdict } = fitModel(make(units));
    expect(verdict.reason).toBe("");
    for (const [k, { estimate, se, atBound }] of parameters.entries()) {
      const expected = plain.parameters[k];
      expect(atBound).toBe(expected.atBound);
      expectRelative(estimate / units[Math.min(k, 2)], expected.estimate, 1e-5);
      expectRelative(se / units[Math.min(k, 2)], expected.se ?? 0, 1e-5);
    }
  });
  fc.assert(property, { seed: 4, numRuns: 15 });
});

test("a catchability of 4e-9 is not taken for its bound of 0, even from a start of 1", () => {
  const { parameters, verdict } = fitModel(
    model([{ name: "q", start: 1, lower: 0 }], (value) => normal(4, mul(value("q"), 1e9), 0.1)),
  );
  expect(verdict.converged).toBe(true);
  expectRelative(parameters[0].estimate / 4e-9, 1, 1e-6);
});

test("random effects are integrated out unless that is refused, and then the fit warns", () => {
  const fit = fitModel(oneWay(z, { lower: 1e-3 }));
  expectRelative(fit.parameters[0].estimate, Math.sqrt(total(z.map((y) => y * y)) / 10 - 1), 1e-6);
  expect(fit.warnings).toEqual([]);
  expect(fitModel(oneWay(z, { lower: 1e-3 }), { laplace: false }).warnings.join()).toMatch(/shrinks any estimate/);
});

test("random effects beyond their bounds do not converge, and those near them give a warning", () => {
  const within = (bound) => fitModel(oneWay(z, { lower: 1e-3 }, { lower: -bound, upper: bound }));
  expect(within(1).verdict).toMatchObject({
    converged: false,
    reason: expect.stringMatching(/u\[5\], u\[8\] went beyond/),
  });
  expect(within(2)).toMatchObject({
    verdict: { converged: true },
    warnings: [expect.stringMatching(/bounds of u\[2\]/)],
  });
  expect(within(9).warnings).toEqual([]);
});

const logit = (b, xs, ys) =>
  model(
    [
      { name: "a", start: 0 },
      { name: "b", start: 0, ...b },
    ],
    (value) => sum(xs.map((x, i) => binomial(ys[i], 1, logistic(add(value("a"), mul(value("b"), x)))))),
  );

test.each([
  ["separated data", logit({}, [-3, -2, -1, 1, 2, 3], [0, 0, 0, 1, 1, 1])],
  ["separated data within wide bounds", logit({ lower: -100, upper: 100 }, [0, 0, 1, 1], [0, 1, 1, 1])],
  ["data that are separated but for a tie", logit({}, [1, 2, 3, 3, 4, 5], [0, 0, 0, 1, 1, 1])],
  ["data that are separated in tiny units", logit({}, [0, 0, 1e-9, 1e-9], [0, 1, 0, 0])],
  [
    "a group with no counts",
    model([{ name: "b", length: 2, start: 0 }], (_, vector) => sum(vector("b").map((b, i) => poisson(5 * i, exp(b))))),
  ],
  [
    "a log variance that has no lower end",
    model(
      [
        { name: "logSd", start: 0 },
        { name: "u", length: 10, start: 0, random: true },
      ],
      (value, vector) =>
        sum(vector("u").map((u, i) => add(normal(z[i] / 4, mul(u, exp(value("logSd"))), 1), normal(u, 0, 1)))),
    ),
  ],
  [
    "two variances of which only the sum is seen",
    model(
      [
        { name: "s", length: 2, start: [1, 0.5], lower: 0 },
        { name: "u", length: 10, start: 0, random: true },
      ],
      (_, vector) => sum(vector("u").map((u, i) => add(normal(z[i], u, vector("s")[0]), normal(u, 0, vector("s")[1])))),
    ),
  ],
])("no estimate exists for %s, and none is marked converged", (_, definition) => {
  const { verdict, parameters } = fitModel(definition);
  expect(verdict).toMatchObject({ converged: false, reason: expect.stringMatching(/no estimate|do not determine/) });
  expect(parameters[0].se).toBeNull();
});

test.each([
  ["standard deviations", (s) => s],
  ["variances", math.sqrt],
])("two %s of which only the total is seen do not converge, from any start", (_, toSd) => {
  for (const start of [
    [1, 0.5],
    [2, 2],
    [0.3, 3],
    [3, 0.2],
  ]) {
    const parameters = [
      { name: "s", length: 2, start, lower: 0 },
      { name: "u", length: 10, start: 0, random: true },
    ];
    const { verdict } = fitModel(
      model(parameters, (_, vector) => {
        const [noise, spread] = vector("s").map((s) => toSd(s));
        return sum(vector("u").map((u, i) => add(normal(z[i], u, noise), normal(u, 0, spread))));
      }),
    );
    expect(verdict.reason, `from ${start}`).toMatch(/do not determine s/);
  }
});

test("data that just overlap do converge, to the estimates of R's glm", () => {
  const { verdict, parameters } = fitModel(logit({}, [1, 2, 3, 4, 5, 6], [0, 0, 1, 0, 1, 1]));
  expect(verdict.converged).toBe(true);
  expectRelative(parameters[1].estimate, 1.214027586, 1e-6);
  expectRelative(parameters[1].se, 0.91258556, 1e-6);
});

test("a trend in calendar years has the same error as one in years since the first", () => {
  const slope = (origin) =>
    fitModel(
      model(
        [
          { name: "b", length: 3, start: 0 },
          { name: "u", length: 12, start: 0, random: true },
        ],
        (_, vector) => {
          const [level, trend, logSd] = vector("b");
          return sum(
            vector("u").map((u, i) =>
              add(poisson(counts[i], exp(add(level, mul(trend, origin + i), u))), normal(u, 0, exp(logSd))),
            ),
          );
        },
      ),
    );
  expect(slope(2010).verdict.reason).toBe("");
  expectRelative(slope(2010).parameters[1].se / slope(0).parameters[1].se, 1, 1e-4);
});

test("vectors take labels, and a start and bounds for each element", () => {
  const { parameters } = fitModel(
    model(
      [
        { name: "m", labels: [1990, "late"], start: [0, 1], upper: [9, 2] },
        { name: "sd", start: 2, fixed: true },
      ],
      (value, vector) => add(normal(3, value("m[1990]"), value("sd")), normal(5, vector("m")[1], 1)),
    ),
  );
  expect(parameters).toMatchObject([
    { name: "m[1990]", estimate: expect.closeTo(3, 9), se: expect.closeTo(2, 9) },
    { name: "m[late]", estimate: 2, atBound: true, se: null },
    { name: "sd", estimate: 2, fixed: true },
  ]);
});

const m = [{ name: "m", start: 1 }];
test.each([
  [model(m, (value) => normal(Number.NaN, value("m"), 1)), /component all uses a number that is missing/],
  [model(m, (value) => square(sub(value("m"), log(-1)))), /log or root of a negative/],
  [model([{ name: "m", start: 1, fixed: "FALSE" }], () => 0), /fixed of m is the text "FALSE"/],
  [model([{ name: "m" }], () => 0), /m needs a start/],
  [model([{ name: "m", start: [1, 2], length: 3 }], () => 0), /start of m has 2 values, but its length is 3/],
  [model([{ name: "m", start: 1, length: 3 }], (value) => value("m")), /m is a vector/],
  [model(m, (_, vector) => vector("m")), /no vector m/],
  [{ parameters: m, evaluate: (value) => square(value("m")) }, /must return \{ components/],
  [{ parameters: m, evaluate: () => ({ components: { y: range(1, 2) } }) }, /component y is a list/],
])("a mistake in a model is named: %#", (definition, message) => {
  expect(() => fitModel(definition)).toThrow(message);
});

test("a mistyped setting of a parameter or of the fit is named in a warning", () => {
  const definition = model([{ name: "m", start: 1, lowr: 0 }], (value) => normal(-2, value("m"), 1));
  expect(fitModel(definition, { laplce: false }).warnings).toEqual([
    expect.stringMatching(/a parameter has no such setting: lowr\. .* lower/),
    expect.stringMatching(/fitModel has no such setting: laplce\./),
  ]);
  expect(() => fitModel(definition, { maxIterations: "many" })).toThrow(/maxIterations is many/);
});

test("a user's component that is named laplace is reported beside the term for the integral", () => {
  const { components } = fitModel({
    parameters: [
      { name: "a", start: 1 },
      { name: "u", start: 1, random: true },
    ],
    evaluate: (value) => ({ components: { laplace: add(7, square(value("a"))), effect: mul(2, square(value("u"))) } }),
  });
  expect(Object.keys(components)).toEqual(["laplace", "effect", "laplace_"]);
  expectRelative(components.laplace, 7, 1e-12);
  // The integral of exp(−2u²) is √(π/2).
  expectRelative(components.laplace_, -Math.log(Math.PI / 2) / 2, 1e-12);
});
