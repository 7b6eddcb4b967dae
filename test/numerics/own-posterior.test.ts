// Expected values are closed forms, or integrals by quadrature.
import { expect, test } from "vitest";
import { logDensity, math, randomStream, sampleModel } from "../../src/numerics/public.ts";
import { runChain } from "../../src/numerics/sample/chain.ts";
import { compileForSampling, dispersedStarts, poolModelChains } from "../../src/numerics/sample/own-model.ts";
import { range, standardDeviation, total } from "../../src/numerics/summaries.ts";
import { expectRelative, expectWithin } from "../support/tables.ts";

const { add, at, exp, log, mul, neg, sum, sumOver } = math;
const { normal } = logDensity;

const sample = (parameters, density, { derived, ...settings } = {}) =>
  sampleModel(
    {
      parameters,
      evaluate: (value, vector) => ({ components: { all: neg(density(value, vector)) }, derived: derived?.(value) }),
    },
    { seed: "1", warmup: 300, draws: 500, ...settings },
  );
const a = [{ name: "a", start: 1 }];
const standard = (value) => normal(value("a"), 0, 1);

test("a hierarchy whose joint mode has an sd of 0 is sampled away from that mode", async () => {
  const y = range(0, 29).map((i) => 2 * Math.SQRT2 * Math.sin(2.4 * i + 1));
  const { summaries } = await sample(
    [
      { name: "sd", start: 1.5, lower: 0, upper: 10 },
      { name: "u", length: 30, start: 0, random: true },
    ],
    (value, vector) => sum(vector("u").map((u, i) => add(normal(y[i], u, 1), normal(u, 0, value("sd"))))),
  );
  const grid = range(0, 999).map((k) => (k + 0.5) / 100);
  const weights = grid.map((sd) => Math.exp(total(y.map((it) => normal(it, 0, Math.hypot(1, sd))))));
  expectWithin(
    summaries[0].mean,
    total(grid.map((sd, k) => sd * weights[k])) / total(weights),
    4 * summaries[0].mcseMean,
  );
  expect(summaries[0].mcseMean).toBeLessThan(0.02);
});

test.each([1e-2, 1e-3])("a true mode where the sd has collapsed to its bound of %d is no place to start", (lower) => {
  const y = range(0, 29).map((i) => 1.6 * Math.SQRT2 * Math.sin(2.4 * i + 1));
  const target = compileForSampling({
    parameters: [
      { name: "sd", start: 0.5, lower, upper: 10 },
      { name: "u", length: 30, start: 0, random: true },
    ],
    evaluate: (value, vector) => ({
      components: { all: neg(sum(vector("u").map((u, i) => add(normal(y[i], u, 1), normal(u, 0, value("sd")))))) },
    }),
  });
  for (const { centre } of dispersedStarts(target, randomStream("starts")))
    expect(target.derived(centre)[0]).toBeGreaterThan(0.4);
});

test.each([1, 5, -20])("from a start at %d, both of two modes are seen, and that is a fault", async (start) => {
  const { draws, faults } = await sample([{ name: "a", start }], (value) =>
    log(add(exp(normal(value("a"), 5, 1)), exp(normal(value("a"), -5, 1)))),
  );
  expect(faults[0]).toMatch(/at least 2 separate modes/);
  expect(draws.a.filter((it) => it < 0).length).toBeGreaterThan(400);
});

test("one chain, which mixes well within one of two modes, is at fault all the same", async () => {
  const { faults } = await sample(
    a,
    (value) => log(add(exp(normal(value("a"), 9, 1)), exp(normal(value("a"), -9, 1)))),
    {
      chains: 1,
      draws: 4000,
    },
  );
  expect(faults).toEqual([expect.stringMatching(/at least 2 separate modes/)]);
});

test("a low, wide mode is weighed by its mass and not by its height", async () => {
  const { draws } = await sample([{ name: "a", start: -5 }], (value) =>
    log(add(exp(normal(value("a"), -5, 0.001)), exp(normal(value("a"), 5, 1)))),
  );
  expect(draws.a.filter((it) => it > 0).length).toBeGreaterThanOrEqual(1000);
});

test("chains start apart, so that R-hat can show that they have not mixed", () => {
  const target = compileForSampling({
    parameters: a,
    evaluate: (value) => ({ components: { all: neg(standard(value)) } }),
  });
  const starts = range(1, 100).map((chain) => {
    const seen = [];
    const watched = {
      gradient(x, slopes) {
        seen.push(x[0]);
        return target.gradient(x, slopes);
      },
    };
    const settings = { warmup: 0, draws: 0, thin: 1, targetAcceptance: 0.9, maxTreeDepth: 1, keep() {} };
    const centred = { centre: Float64Array.of(0), metric: Float64Array.of(1) };
    runChain(watched, centred, { ...settings, random: randomStream("apart", chain) });
    return seen.at(-1);
  });
  expect(standardDeviation(starts)).toBeGreaterThan(1.2);
});

test("chains that never move are at fault, though each quantity is then a constant", () => {
  const statistics = { transitions: 100, divergences: 0, treeDepthHits: 0 };
  const stuck = { names: ["a"], draws: { a: new Float64Array(100).fill(1) }, statistics };
  const { faults } = poolModelChains([stuck, stuck], { limits: { rhat: 1.01, ess: 400, divergent: 0.002 } });
  expect(faults).toContain("R-hat is not below 1.01 for a");
});

test("a mode with a millionth of the mass gets no chain", async () => {
  const { draws } = await sample(a, (value) =>
    log(add(exp(normal(value("a"), -5, 1)), mul(1e-6, exp(normal(value("a"), 5, 1))))),
  );
  expect(Math.max(...draws.a)).toBeLessThan(0);
});

test.each([1e-12, 1e12])("a posterior in units of %d is sampled as well as any", async (unit) => {
  const { summaries, faults } = await sample(
    [
      { name: "a", start: 0 },
      { name: "b", start: unit, lower: 0 },
    ],
    (value) => add(normal(value("a"), 3 * unit, unit), logDensity.gamma(value("b"), 9, 3 / unit)),
    { draws: 1000 },
  );
  expect(faults).toEqual([]);
  for (const { mean, sd, mcseMean } of summaries) {
    expectWithin(mean / unit, 3, (4 * mcseMean) / unit);
    expectRelative(sd / unit, 1, 0.08);
  }
});

test.each([
  [{ start: 3e-9, lower: 0 }, 1],
  [{ start: 3e-9, lower: 0, upper: 1 }, 1],
  [{ start: -3e-9, upper: 0 }, -1],
])("a start of %j is kept, though it is near its bound and the density overflows further in", async (given, sign) => {
  const { summaries } = await sample([{ name: "a", ...given }], (value) =>
    logDensity.poisson(50, exp(mul(sign * 1e9, value("a")))),
  );
  // The log of a gamma variable of shape 50 has the mean digamma(50), which is 3.90199 in R.
  expectWithin(sign * summaries[0].mean, 3.90199e-9, 4 * summaries[0].mcseMean);
  expect(summaries[0].mcseMean).toBeLessThan(1e-11);
});

test("a mistyped setting of a parameter or of the sampler is named in a warning", async () => {
  const { warnings } = await sample([{ name: "a", start: 1, uper: 2 }], standard, { draw: 10 });
  expect(warnings).toEqual([expect.stringMatching(/setting: uper\./), expect.stringMatching(/setting: draw\./)]);
});

test("500 parameters on scales a thousandfold apart are sampled with a diagonal metric", async () => {
  const sd = range(0, 499).map((i) => 10 ** (i / 166 - 2));
  const { summaries, chains } = await sample(
    [{ name: "u", length: 500, start: 0.01 }],
    (_, vector) => sumOver({ sd, i: range(0, 499) }, (row) => normal(at(vector("u"), row.i), 0, row.sd)),
    { chains: 1, draws: 200 },
  );
  expectRelative(total(summaries.map((it, i) => (it.sd / sd[i]) ** 2)) / 500, 1, 0.03);
  expect(chains[0].statistics.leapfrogs / 200).toBeLessThan(40);
});

test("a constant derived quantity is no fault, and one that is sometimes undefined is named", async () => {
  const constant = await sample(a, standard, { draws: 1000, derived: () => ({ base: 1 }) });
  expect(constant.faults).toEqual([]);
  expect(constant.summaries[1]).toMatchObject({ name: "base", mean: 1, sd: 0, rhat: Number.NaN });
  const { faults } = await sample(a, standard, { draws: 1000, derived: (value) => ({ l: log(value("a")) }) });
  expect(faults).toEqual(["some draws of l are infinite or undefined"]);
});

test.each([
  [{ draws: 0 }, /draws is 0, but must be a whole number of at least 4/],
  [{ targetAcceptance: 1 }, /between 0 and 1/],
  [{ seed: undefined }, /needs a seed/],
  [{ derived: (value) => ({ a: exp(value("a")) }) }, /a names both a parameter and a derived quantity/],
])("bad settings are refused: %#", async (settings, message) => {
  await expect(sample(a, standard, settings)).rejects.toThrow(message);
});

test("a user's component that is named jacobian stays in the density", async () => {
  // With its Jacobian, a gamma(3, 1) density of exp(z) gives exp(z) a mean of 3. Without it, the mean would be 2.
  const { summaries } = await sampleModel(
    {
      parameters: [{ name: "z", start: 0 }],
      evaluate: (value) => ({
        components: { prior: neg(logDensity.gamma(exp(value("z")), 3, 1)), jacobian: neg(value("z")) },
        derived: { x: exp(value("z")) },
      }),
    },
    { seed: "1", warmup: 300, draws: 500 },
  );
  expectWithin(summaries[1].mean, 3, 4 * summaries[1].mcseMean);
});
