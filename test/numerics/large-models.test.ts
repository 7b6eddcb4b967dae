// Models written term by term, at sizes that one compiled function or one dense Hessian cannot hold. The data are
// simulated. Expected values come from Newton's method on likelihoods written out here in plain numbers.
import { expect, test } from "vitest";
import { fitModel, math } from "../../src/numerics/public.ts";
import { range, total } from "../../src/numerics/summaries.ts";
import { expectRelative } from "../support/tables.ts";

const { add, div, exp, mul, square, sub, sum } = math;
const poisson = (y, eta) => sub(exp(eta), mul(y, eta));

/** The minimum of a function of two numbers and its standard errors, by central differences. */
function newton(f, [a, b]) {
  const h = 2e-4;
  let errors: number[] = [];
  for (let step = 0; step < 8; step++) {
    const at = (i, j) => f(a + i * h, b + j * h);
    const [centre, east, west, north, south] = [at(0, 0), at(1, 0), at(-1, 0), at(0, 1), at(0, -1)];
    const [ga, gb] = [(east - west) / (2 * h), (north - south) / (2 * h)];
    const [aa, bb] = [(east - 2 * centre + west) / h ** 2, (north - 2 * centre + south) / h ** 2];
    const ab = (at(1, 1) - at(1, -1) - at(-1, 1) + at(-1, -1)) / (4 * h ** 2);
    const determinant = aa * bb - ab ** 2;
    a -= (bb * ga - ab * gb) / determinant;
    b -= (aa * gb - ab * ga) / determinant;
    errors = [Math.sqrt(bb / determinant), Math.sqrt(aa / determinant)];
  }
  return [a, b].map((estimate, k) => ({ estimate, se: errors[k] }));
}

function expectFit({ verdict, parameters }, expected) {
  expect(verdict.converged).toBe(true);
  for (const [k, { estimate, se }] of expected.entries()) {
    expectRelative(parameters[k].estimate, estimate, 1e-6);
    expectRelative(parameters[k].se / se, 1, 1e-4);
  }
}

test("a Poisson regression on 50,000 rows", () => {
  const rows = range(0, 49_999).map((i) => {
    const x = Math.sin(i + 1);
    return { x, y: Math.floor(Math.exp(1 + 0.5 * x) + ((i * 0.618034) % 1) * 2) };
  });
  const fit = fitModel({
    parameters: ["a", "b"].map((name) => ({ name, start: 0, lower: -10, upper: 10 })),
    evaluate: (value) => ({
      components: { counts: sum(rows.map(({ x, y }) => poisson(y, add(value("a"), mul(value("b"), x))))) },
    }),
  });
  const plain = (a, b) => rows.reduce((all, { x, y }) => all + Math.exp(a + b * x) - y * (a + b * x), 0);
  expectFit(fit, newton(plain, [1, 0.5]));
});

test("2,500 independent random intercepts, each of which has a Laplace approximation of its own", () => {
  const groups = range(0, 2499).map((g) =>
    [0, 1, 2].map((k) => Math.floor(Math.exp(1.5 + 0.9 * Math.sin(g + 1)) + (((3 * g + k) * 0.618034) % 1) * 4)),
  );
  const fit = fitModel({
    parameters: [
      { name: "mu", start: 0, lower: -10, upper: 10 },
      { name: "logSd", start: 0, lower: -5, upper: 5 },
      ...groups.map((_, g) => ({ name: `u${g}`, start: 0, random: true })),
    ],
    evaluate(value) {
      const counts = groups.flatMap((ys, g) => ys.map((y) => poisson(y, add(value("mu"), value(`u${g}`)))));
      const scaled = groups.map((_, g) => div(value(`u${g}`), exp(value("logSd"))));
      const effects = scaled.map((z) => add(value("logSd"), mul(0.5, square(z))));
      return { components: { counts: sum(counts), effects: sum(effects) } };
    },
  });
  const sums = groups.map(total);
  const marginal = (mu, logSd) => {
    const precision = Math.exp(-2 * logSd);
    const ofGroup = (y) => {
      let u = 0;
      const mean = () => 3 * Math.exp(mu + u);
      for (let step = 0; step < 9; step++) u -= (mean() - y + precision * u) / (mean() + precision);
      return mean() - y * (mu + u) + logSd + (precision * u * u + Math.log(mean() + precision)) / 2;
    };
    return total(sums.map(ofGroup));
  };
  expectFit(fit, newton(marginal, [1.8, -0.8]));
});
