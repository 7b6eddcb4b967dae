import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { cappedInverseSlope, widestLogit } from "../../src/ecology/closed-model/rates.ts";
import * as stages from "../../stages/index.ts";
import { anchovy, referenceSources, sardine } from "../support/robben.ts";
import { runStage } from "../support/stages.ts";
import { expectRelative, expectWithin, only, tableOf } from "../support/tables.ts";

// Tables 1 and 2 of Robinson and Butterworth (2010).
const paper = {
  plusGroup: 5,
  firstBreedingAge: 4,
  layingMonth: 4,
  moultMonth: 11,
  moultersSeen: 0.9,
  juvenilesSeen: 1,
  moultSd: 0.2,
  juvenileSd: 0.1,
  survival: { least: 0.1, most: 0.96, sd: 0.1 },
  reproduction: { least: 0.1, most: 1.8, sd: 0.15 },
  lnN0: [1, 10],
  lambda: [0, 3],
};
const methods = {
  logistic: { name: "logistic", capShares: [0.94, 0.95], curveBounds: [-10, 10] },
  beta: { name: "beta" },
};
const names = ["ln_n0", "lambda", "mu_survival", "eta_survival", "mu_reproduction", "eta_reproduction"];

// From a separate NumPy program, written from the paper's equations with μ and η as its parameters. Modes are SciPy's
// (BFGS; SLSQP with the shapes as constraints). Means, with their errors, are from 500 random-walk Metropolis chains.
const independent = {
  logistic: {
    objective: -70.240936,
    mode: [6.7024, 0.2138, 1.608, 4.7013, 0.027, -0.1586],
    means: [6.7011, 0.2186, 1.9103, 5.5774, 0.0351, -0.0855],
    errors: [0.0019, 0.0001, 0.0052, 0.0101, 0.0007, 0.0012],
  },
  beta: {
    objective: -129.139888,
    mode: [6.7505, 0.2134, 0.3884, 1.8749, 0.0384, -0.1159],
    means: [6.7566, 0.2196, 0.1696, 1.7726, 0.0215, -0.0511],
    errors: [0.0013, 0.0001, 0.0009, 0.0006, 0.0007, 0.0012],
  },
};

const dataFrom = async (given, settings = {}) =>
  (await runStage(stages.modelData, given, { sardine, anchovy, firstYear: 1988, lastYear: 2009, ...settings })).value;
const sources = { ...(await referenceSources()), histories: undefined };
const data = await dataFrom(sources);
const fit = (method, changes = {}, on = data) =>
  runStage(stages.closedMode, { data: on }, { ...paper, method: methods[method], ...changes });

describe.each(["logistic", "beta"])("the %s method", (method) => {
  const expected = independent[method];

  test("finds the independent mode", async () => {
    const result = await fit(method);
    const total = only(tableOf(result, "components.csv"), { component: "total", converged: true });
    expectWithin(total.value, expected.objective, 1e-5);
    for (const [i, parameter] of names.entries())
      expectWithin(only(tableOf(result, "parameters.csv"), { parameter }).estimate, expected.mode[i], 1e-4, parameter);
    expect(tableOf(result, "annual.csv").map(({ year }) => Number(year))).toEqual(data.years.map(({ year }) => year));
  });

  test("samples the independent posterior", async () => {
    const settings = { warmup: 250, ...(method === "beta" ? { draws: 300 } : { thin: 2 }) };
    const result = await runStage(stages.closedPosterior, { mode: (await fit(method)).value }, settings);
    for (const [i, parameter] of names.entries()) {
      const { mean, mcse_mean } = only(tableOf(result, "summary.csv"), { parameter });
      expectWithin(mean, expected.means[i], 4 * Math.hypot(mcse_mean, expected.errors[i]), parameter);
    }
  });
});

test("the adjusted logistic's other minimum, in which sardine do not matter, is reported", async () => {
  const result = await fit("logistic");
  const [best, rival, ...others] = tableOf(result, "minima.csv");
  expect(others).toEqual([]);
  expect(Number(rival.objective)).toBeGreaterThan(Number(best.objective));
  expectWithin(rival.mu_survival, 0, 0.2);
  expect(result.summary).toContain("another minimum");
});

test("a beta curve that the shapes hold back is said to be on a bound, without a standard error", async () => {
  const result = await fit("beta");
  expect(result.warnings.join()).toContain("logit_survival_at_most_fish");
  expect(only(tableOf(result, "parameters.csv"), { parameter: "eta_survival" })).toMatchObject({
    se: "",
    at_bound: "true",
  });
});

test("a short chain says that it did not converge", async () => {
  const settings = { chains: 2, warmup: 100, draws: 20 };
  const result = await runStage(stages.closedPosterior, { mode: (await fit("logistic")).value }, settings);
  expect(result.summary).toContain("DID NOT CONVERGE");
  expect(new Set(tableOf(result, "summary.csv").map((row) => row.converged))).toEqual(new Set(["false"]));
});

test("later record surveys leave the fit as it was", async () => {
  const records = [sardine, anchovy].map((series) => ({ ...series, year: 2013, tonnes: 9e6, cv: null, index: 1 }));
  const later = await dataFrom({ ...sources, indices: [...sources.indices, ...records] });
  expect((await fit("logistic", {}, later)).files).toEqual((await fit("logistic")).files);
});

test("the cap is equation 12 as the paper prints it", () => {
  const { least, most } = paper.survival;
  const g = (s) => (1 + (most - s) / (s - least)) ** 2 / (((most - least) * (most - s)) / (s - least));
  const [knee, cap] = [g(0.94 * most), g(0.95 * most)];
  const holds = (z) => {
    const f = (1 + Math.exp(-z)) ** 2 / ((most - least) * Math.exp(-z));
    const printed = f <= knee ? f : cap - (cap - knee) ** 2 / (2 * (cap - knee) - cap + f);
    expectRelative(cappedInverseSlope(z, paper.survival, [0.94, 0.95]), printed, 1e-10);
  };
  fc.assert(fc.property(fc.double({ min: -40, max: 40, noNaN: true }), holds), { seed: 1 });
});

test("at the widest logit, the smaller beta shape is just above 1", () => {
  const holds = (sd) => {
    const mean = 1 / (1 + Math.exp(-widestLogit(sd)));
    expectWithin((1 - mean) * ((mean * (1 - mean)) / sd ** 2 - 1), 1.001, 1e-6);
  };
  fc.assert(fc.property(fc.double({ min: 0.01, max: 0.28, noNaN: true }), holds), { seed: 1 });
});

test("what cannot be fitted is refused with its remedy", async () => {
  await expect(fit("logistic", {}, await dataFrom(sources, { anchovy: undefined }))).rejects.toThrow(
    /anchovy biomass of 1988, which is missing. Name the series/,
  );
  await expect(fit("beta", { survival: { ...paper.survival, sd: 0.3 } })).rejects.toThrow(/too wide/);
  await expect(fit("logistic", { survival: { least: 0.1, most: 0.3, sd: 0.02 } })).rejects.toThrow(/oil spill/);
});
