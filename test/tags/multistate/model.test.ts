import { expect, test } from "vitest";
import { Density } from "../../../src/ecology/tags/multistate/density.ts";
import { Likelihood } from "../../../src/ecology/tags/multistate/likelihood.ts";
import { mArrayOf } from "../../../src/ecology/tags/multistate/m-array.ts";
import { drawsByRate, sampleRates } from "../../../src/ecology/tags/multistate/posterior.ts";
import { randomStream } from "../../../src/numerics/random.ts";
import { mean, range, standardDeviation, total } from "../../../src/numerics/summaries.ts";
import { expectRelative, expectWithin } from "../../support/tables.ts";
import {
  EXTENDED,
  logLikelihoodOfBird,
  randomRates,
  simulatedBirds,
  tableOfBirds,
  trueValue,
} from "./simulated-birds.ts";

/** Every choice of extensions, at one to four colonies. */
const cases = range(0, 15).map((i) => {
  const extensions = { trapDependence: !!(i & 1), transience: !!(i & 2), handRearing: !!(i & 4) };
  const colonies = ["A", "B", "C", "D"].slice(0, 1 + (i % 3) + (i >> 3));
  const rate = randomRates(colonies, `rates ${i}`);
  const birds = simulatedBirds({ colonies, years: 3 + (i % 5), birds: 400, rate, extensions, seed: `case ${i}` });
  const likelihood = new Likelihood(mArrayOf(tableOfBirds(colonies, birds), extensions));
  return { extensions, colonies, rate, birds, likelihood };
});

test("the m-array's likelihood is that of the birds, taken one at a time", () => {
  for (const { extensions, colonies, rate, birds, likelihood } of cases) {
    const rates = Float64Array.from(likelihood.rates.list, (row) => trueValue(rate, colonies, row));
    const expected = total(birds.map((bird) => logLikelihoodOfBird(bird, { colonies, rate, extensions })));
    expectWithin(likelihood.evaluate(rates, rates.slice()), expected, 1e-8, JSON.stringify(extensions));
  }
});

test("the gradient is that of central differences", () => {
  const random = randomStream("gradient");
  for (const { likelihood } of cases) {
    const density = new Density(likelihood);
    const x = new Float64Array(density.dimension).map(() => 0.7 * random.normal());
    const [gradient, unused] = [x.slice(), x.slice()];
    density.gradient(x, gradient);
    for (const k of x.keys()) {
      const [above, below] = [1e-5, -1e-5].map((step) => density.gradient(x.with(k, x[k] + step), unused));
      expectRelative(gradient[k], (above - below) / 2e-5, 1e-6, `coordinate ${k}`);
    }
  }
});

test("with no birds the draws follow the priors, so every Jacobian is right", () => {
  const mArray = { colonies: ["A", "B", "C"], years: [2001, 2002, 2003], extensions: EXTENDED, cells: [] };
  const settings = { warmup: 300, draws: 8000, thin: 1, targetAcceptance: 0.8, maxTreeDepth: 10 };
  const rates = drawsByRate(mArray, [sampleRates(mArray, settings, randomStream("priors"))]);
  const beta = (a, b) => [a / (a + b), Math.sqrt((a * b) / (a + b + 1)) / (a + b)];
  const priors = { move_young: [beta(1.5, 8.5), beta(7, 3)], move_adult: [beta(1, 9), beta(8, 2)] };
  expect(rates).toHaveLength(7 * 6 + 18 + 2);
  for (const { parameter, colony, to, draws } of rates) {
    const [centre, sd] = priors[parameter]?.[Number(colony === to)] ?? (colony === null ? [0, 1] : beta(1, 1));
    expectWithin(mean(draws[0]), centre, 0.06 * sd, `the mean of ${parameter}`);
    expectWithin(standardDeviation(draws[0]), sd, 0.06 * sd, `the sd of ${parameter}`);
  }
});
