// Expected values are closed forms, and for the summaries R's posterior package.
import { expect, test } from "vitest";
import { add, div, exp, log, log1p, mul, neg, square, sub, sum } from "../../src/numerics/autodiff/scalar.ts";
import { summariseDraws } from "../../src/numerics/sample/convergence.ts";
import { posteriorFaults } from "../../src/numerics/sample/posterior.ts";
import { range } from "../../src/numerics/summaries.ts";
import { parameter, sample, summaryColumns } from "../support/sampling.ts";
import { expectRelative, expectWithin, fixture } from "../support/tables.ts";

const limits = { rhat: 1.01, ess: 400, divergent: 0.002 };

function expectMean({ mean, mcseMean, rhat }, expected) {
  expect(rhat).toBeLessThan(1.01);
  expectWithin(mean, expected, 4 * mcseMean);
}

test("R-hat, ESS and Monte Carlo errors equal those of R's posterior on the same draws", () => {
  const draws = fixture("chains.csv.gz");
  const expected = fixture("chains-summary.csv");
  expect(expected).toHaveLength(8);
  for (const row of expected) {
    const chains = ["1", "2", "3", "4"].map((chain) =>
      Float64Array.from(
        draws.filter((it) => it[".chain"] === chain),
        (it) => it[row.variable],
      ),
    );
    const summary = summariseDraws(chains);
    for (const [column, field] of Object.entries(summaryColumns))
      expectRelative(summary[field], row[column], 1e-9, `${row.variable} ${column}`);
  }
});

test.each([1, 4])(
  "skewed targets have their first two moments, in trajectories of at least %i doublings",
  (minTreeDepth) => {
    const model = {
      parameters: [parameter("g", 1, 0), parameter("b", 0.5, 0, 1), parameter("e", 0, -Infinity, 1)],
      evaluate(value) {
        const [g, b, e] = ["g", "b", "e"].map(value);
        const density = add(sub(mul(2, g), mul(2, log(g))), neg(add(log(b), mul(4, log1p(neg(b))))), neg(e));
        return { components: { density }, derived: { g, b, e, gg: square(g), bb: square(b), ee: square(e) } };
      },
    };
    const { summary, count } = sample(model, { minTreeDepth });
    expect(count("leapfrogs") / count("transitions") > 14.9).toBe(minTreeDepth === 4);
    // Those of a gamma, a beta and a mirrored exponential distribution.
    for (const [name, moment] of Object.entries({ g: 1.5, gg: 3, b: 2 / 7, bb: 3 / 28, e: 0, ee: 1 }))
      expectMean(summary(name), moment);
  },
);

test("from a unit metric, warm-up learns a normal with correlation 0.99 and scales a hundredfold apart", () => {
  const names = range(0, 9).map((i) => `x${i}`);
  const scale = (i) => 10 ** (i / 4.5 - 1);
  const model = {
    parameters: names.map((name) => parameter(name)),
    evaluate(value) {
      const z = names.map((name, i) => div(value(name), scale(i)));
      const innovations = z.map((now, i) => (i ? div(sub(now, mul(0.99, z[i - 1])), Math.sqrt(1 - 0.99 ** 2)) : now));
      return {
        components: { density: mul(0.5, sum(innovations.map(square))) },
        derived: { first: z[0], variance: square(z[9]), lagged: mul(z[0], z[9]) },
      };
    },
  };
  const metric = new Float64Array(100).map((_, k) => Number(k % 11 === 0));
  const { summary, count } = sample(model, { approximation: { centre: new Float64Array(10), metric } });
  expectMean(summary("first"), 0);
  expectMean(summary("variance"), 1);
  expectMean(summary("lagged"), 0.99 ** 9);
  expect(count("leapfrogs") / count("transitions")).toBeLessThan(16);
  expect(count("divergences")).toBe(0);
});

test("Neal's funnel, which no fixed metric suits, is found at fault", () => {
  const effects = range(1, 9).map((i) => `x${i}`);
  const funnel = {
    parameters: ["v", ...effects].map((name) => parameter(name, 0.5)),
    evaluate(value) {
      const terms = effects.map((name) => add(value("v"), mul(square(value(name)), exp(neg(value("v"))))));
      return { components: { density: mul(0.5, add(div(square(value("v")), 9), ...terms)) } };
    },
  };
  const metric = new Float64Array(100).map((_, k) => Number(k % 11 === 0));
  const { chains, summary } = sample(funnel, {
    draws: 1000,
    targetAcceptance: 0.6,
    approximation: { centre: new Float64Array(10), metric },
  });
  expect(posteriorFaults([{ name: "v", ...summary("v") }], chains, limits).join()).toMatch(
    /ESS is not above 400 for v.*transitions diverged/,
  );
});

test("trajectories that the depth limit cuts short are counted, and chains differ", () => {
  const normal = {
    parameters: range(1, 20).map((i) => parameter(`x${i}`)),
    evaluate: (value) => ({ components: { density: sum(range(1, 20).map((i) => square(value(`x${i}`)))) } }),
  };
  const { chains, count } = sample(normal, { maxTreeDepth: 1, draws: 100 });
  expect(count("treeDepthHits")).toBeGreaterThan(390);
  expect(new Set(chains.map(({ draws }) => draws.x1[0])).size).toBe(4);
});

test("draws that tie at a ceiling have no tail ESS and are not at fault for it, but draws that never move are", () => {
  const { chains } = sample({
    parameters: [parameter("x")],
    evaluate: (value) => ({ components: { x: square(value("x")) } }),
  });
  const capped = (ceiling) => ({
    name: "x",
    ...summariseDraws(chains.map(({ draws }) => draws.x.map((x) => Math.min(x, ceiling)))),
  });
  expect(capped(0.8).essTail).toBeNaN();
  expect(posteriorFaults([capped(0.8)], chains, limits)).toEqual([]);
  expect(posteriorFaults([capped(-9)], chains, limits)).toHaveLength(2);
});
