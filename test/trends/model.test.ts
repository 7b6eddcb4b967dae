import { determinant, inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { ColonyFilter } from "../../src/ecology/trends/filter.ts";
import { medianMcse, shortestInterval } from "../../src/ecology/trends/intervals.ts";
import { project } from "../../src/ecology/trends/projection.ts";
import { categoryOf, generationsOf } from "../../src/ecology/trends/red-list.ts";
import { drawVariances } from "../../src/ecology/trends/variances.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { mean, range, standardDeviation } from "../../src/numerics/summaries.ts";
import { expectWithin } from "../support/tables.ts";

/** The model as one multivariate normal, with no filter. */
function dense(logCounts, { process, observation }) {
  const counted = range(0, logCounts.length - 1).filter((t) => !Number.isNaN(logCounts[t]));
  const prior = (t) => logCounts[counted[0]] - (t * process) / 2;
  const covariance = (s, t) => 0.25 + 1000 * s * t + process * Math.min(s, t);
  const ofCounts = new Matrix(counted.map((s) => counted.map((t) => covariance(s, t) + (s === t ? observation : 0))));
  const residuals = counted.map((t) => logCounts[t] - prior(t));
  const form = (a, b) => Matrix.rowVector(a).mmul(inverse(ofCounts)).mmul(Matrix.columnVector(b)).get(0, 0);
  return {
    logLikelihood:
      -(counted.length * Math.log(2 * Math.PI) + Math.log(determinant(ofCounts)) + form(residuals, residuals)) / 2,
    smoothed(t) {
      const shared = counted.map((s) => covariance(s, t));
      return { mean: prior(t) + form(shared, residuals), sd: Math.sqrt(covariance(t, t) - form(shared, shared)) };
    },
  };
}

const GAPPY = Float64Array.of(NaN, NaN, 6.1, 5.7, NaN, NaN, NaN, 5.9, 4.8, 4.9, NaN, NaN);

test("the filter's likelihood is that of the multivariate normal, whatever the gaps", () => {
  const random = randomStream("filter");
  for (let i = 0; i < 40; i++) {
    const logCounts = new Float64Array(random.integer(4, 12)).map((_, t) =>
      t !== 2 && t !== 3 && random.uniform() < 0.4 ? NaN : 5 + random.normal(),
    );
    const variances = { process: random.uniform(), observation: 0.02 + random.uniform() };
    expectWithin(new ColonyFilter(logCounts).logLikelihood(variances), dense(logCounts, variances).logLikelihood, 1e-6);
  }
});

test("a long series with tiny variances does not overflow the filter's running product", () => {
  // Past the first years, each count of a constant series adds the same density.
  const variances = { process: 1e-5, observation: 1e-5 };
  const [a, b, c] = [100, 200, 300].map((n) => new ColonyFilter(new Float64Array(n)).logLikelihood(variances));
  expectWithin(c - b, b - a, 0.2);
});

test("drawn paths have the smoothed means and standard deviations, before, between and after the counts", () => {
  const variances = { process: 0.2, observation: 0.05 };
  const [filter, random, path] = [new ColonyFilter(GAPPY), randomStream("paths"), new Float64Array(GAPPY.length)];
  const paths = range(1, 20_000).map(() => {
    filter.draw(variances, random, path);
    return [...path];
  });
  for (const t of GAPPY.keys()) {
    const [exact, drawn] = [dense(GAPPY, variances).smoothed(t), paths.map((it) => it[t])];
    expectWithin(mean(drawn), exact.mean, 0.03 * exact.sd, `the mean in year ${t}`);
    expectWithin(standardDeviation(drawn), exact.sd, 0.02 * exact.sd, `the sd in year ${t}`);
  }
});

test.each([
  ["quiet", GAPPY],
  ["wild, where the penalty on σ acts", Float64Array.of(2, 6, 9, 8, 3, -1, 0, 4, 8, 11)],
])("the grid's draws agree with plain quadrature for a series that is %s", (_, logCounts) => {
  const filter = new ColonyFilter(logCounts);
  const sums = [0, 0, 0];
  for (let u = -11.975; u < 3; u += 0.05) {
    for (let v = -11.975; v < 3; v += 0.05) {
      const [process, extra] = [Math.exp(u), Math.exp(v)];
      // A Gamma(a, a) density of a precision, times that precision for its logarithm.
      const gamma = (precision) => precision ** 0.001 * Math.exp(-0.001 * precision);
      const penalty = process > 1 ? Math.exp(-0.5 * (Math.log(Math.sqrt(process)) / 0.2) ** 2) : 1;
      const likelihood = Math.exp(filter.logLikelihood({ process, observation: 0.09 + extra }));
      const weight = gamma(1 / process) * gamma(1 / extra) * penalty * likelihood;
      for (const [i, value] of [1, Math.sqrt(process), Math.log(0.09 + extra)].entries()) sums[i] += weight * value;
    }
  }
  const draws = drawVariances([filter], { countSd: 0.3, draws: 40_000 }, randomStream("grid"));
  expectWithin(mean(draws.map(({ process }) => Math.sqrt(process))), sums[1] / sums[0], 0.012);
  expectWithin(mean(draws.map(({ observation }) => Math.log(observation))), sums[2] / sums[0], 0.03);
});

function projected(past, years, { generation, drift, noise = 0 }) {
  const path = Float64Array.from([...past, ...new Array(years).fill(0)]);
  project(path, { counted: past.length, generation, drift }, { normal: () => noise });
  return [...path.subarray(past.length)];
}

test("a projection goes on at the rate of the last generation, counting the drift as one year", () => {
  // (5 − 6 − 0.2) / 3 a year. With noise of one standard deviation, 0.01 / 3 more.
  const [first, second] = projected([9, 6, 5.8, 5], 2, { generation: 3, drift: -0.2 });
  expectWithin(first, 4.6, 1e-9);
  expectWithin(second, 4.2, 1e-9);
  expectWithin(projected([9, 6, 5.8, 5], 1, { generation: 3, drift: -0.2, noise: 1 })[0], 4.6 + 0.01 / 3, 1e-9);
  expectWithin(projected([6, 5], 1, { generation: 10, drift: -0.2 })[0], 4.4, 1e-5);
});

test.each([0.08, 0.6])("growth at %d a year levels off at four times the largest past size, with no crash", (rate) => {
  const path = projected([5 - 2 * rate, 5 - rate, 5], 60, { generation: 3, drift: rate });
  expect(path).toEqual(path.toSorted((a, b) => a - b));
  expectWithin(path.at(-1), 5 + Math.log(4), 1e-6);
});

test("a change on a threshold belongs to the worse category", () => {
  expect([-80, -79.9, -50, -49.9, -30, -29.9, 40].map(categoryOf)).toEqual([
    "critical",
    "endangered",
    "endangered",
    "vulnerable",
    "vulnerable",
    "lesser",
    "lesser",
  ]);
});

test("generations are rounded as R rounds them", () => {
  expect([10, 6.5, 7.5, 3.4].map((it) => Object.values(generationsOf(it)))).toEqual([
    [10, 30],
    [6, 20],
    [8, 22],
    [3, 10],
  ]);
});

test("the shortest interval is the one that a search of all the sorted draws finds", () => {
  const random = randomStream("intervals");
  for (const n of [200, 333, 1000]) {
    const draws = new Float64Array(n).map(() => Math.exp(random.normal()));
    const [sorted, span] = [draws.toSorted(), Math.ceil(0.95 * n) - 1];
    const pairs = range(0, n - span - 1).map((i) => [sorted[i], sorted[i + span]]);
    const [lower, upper] = pairs.sort((a, b) => a[1] - a[0] - (b[1] - b[0]))[0];
    expect(shortestInterval(draws)).toMatchObject({ lower: expect.closeTo(lower, 9), upper: expect.closeTo(upper, 9) });
  }
});

test("the Monte Carlo error of a normal's median is √(π / 2n)", () => {
  const random = randomStream("mcse");
  const draws = new Float64Array(100_000).map(() => random.normal());
  expectWithin(medianMcse(draws) / Math.sqrt(Math.PI / 2 / draws.length), 1, 0.12);
});
