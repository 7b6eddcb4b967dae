import { describe, expect, test } from "vitest";
import { chiSquareTail, testIndependence } from "../../src/ecology/tags/contingency.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { mean, range } from "../../src/numerics/summaries.ts";
import * as stages from "../../stages/index.ts";
import { read, runStage } from "../support/stages.ts";
import { expectWithin, only, tableOf } from "../support/tables.ts";

async function analyse(counts, settings) {
  const text = Object.entries(counts).map(([history, count]) => `${history.slice(1)} ${count};`);
  const result = await runStage(
    stages.tagSurvival,
    { mark: (await read(stages.readMarkHistories, text.join("\n"))).value },
    settings,
  );
  const [models, estimates, tests] = ["models", "estimates", "tests"].map((name) => tableOf(result, `${name}.csv`));
  return {
    ...result,
    models,
    estimates,
    tests,
    rate: (model, parameter, occasion = "") => only(estimates, { model, parameter, occasion }),
  };
}

// Keys start with h, so that a history keeps its zeros. Two histories end in a loss on capture.
const invented = {
  h11010: 6,
  h10110: 5,
  h11111: 9,
  h10000: 60,
  h11000: 21,
  h01100: 17,
  h01000: 45,
  h01011: 7,
  h00110: 19,
  h00100: 38,
  h00101: 6,
  h00011: 22,
  h00010: 30,
  h11100: -4,
  h01110: -3,
  h10100: 8,
};

test("the six likelihoods are those of a forward algorithm over each history, minimised by R's nlminb", async () => {
  const { models } = await analyse(invented);
  expect(models.map(({ model, parameters, converged }) => `${model} ${parameters} ${converged}`)).toEqual([
    "phi(.)p(.) 2 true",
    "phi(t)p(.) 5 true",
    "phi(.)p(t) 5 true",
    "phi(t)p(t) 7 true",
    "phi(first/.)p(.) 3 true",
    "phi(t)p(t)+transience 10 true",
  ]);
  const fromR = [743.117913, 742.474136, 741.918133, 739.284627, 743.111565, 738.220543];
  for (const [i, expected] of fromR.entries()) expectWithin(models[i].minus2_log_lik, expected, 1e-4, models[i].model);
});

test("AICc adds 2K + 2K(K + 1)/(n − K − 1) for n releases, as worked by hand, and needs n over K + 1", async () => {
  // Six birds are released on occasion 1 and four on occasion 2. The bird that is lost there is not released again.
  const counts = { h111: 1, h110: -1, h101: 1, h100: 3, h011: 1, h010: 2 };
  const constant = only((await analyse(counts, { cHat: 2 })).models, { model: "phi(.)p(.)" });
  const penalty = 4 + 12 / 7;
  expectWithin(constant.aicc, Number(constant.minus2_log_lik) + penalty, 1e-6);
  expectWithin(constant.qaicc, constant.minus2_log_lik / 2 + penalty, 1e-6);
  const { models } = await analyse({ h111: 1, h100: 1 });
  expect(only(models, { model: "phi(.)p(.)" })).toMatchObject({ parameters: "2", aicc: "" });
});

test("three occasions give the Jolly-Seber closed form, and only the product of the last two rates", async () => {
  const { rate } = await analyse({ h111: 12, h110: 18, h101: 9, h100: 61, h011: 20, h010: 30 });
  // Of 80 released on occasion 2, 32 were seen again; 9 were missed there. So 30 + 9 × 80/32 marked birds were alive.
  const alive = 30 + (9 * 80) / 32;
  expectWithin(rate("phi(t)p(t)", "phi", 1).estimate, alive / 100, 1e-7);
  expectWithin(rate("phi(t)p(t)", "p", 2).estimate, 30 / alive, 1e-7);
  expect(rate("phi(t)p(t)", "phi", 2)).toMatchObject({ estimate: "", identifiable: "false" });
  const product = rate("phi(t)p(t)", "phi*p", 2);
  expectWithin(product.estimate, 32 / 80, 1e-7);
  expectWithin(product.se, Math.sqrt((0.4 * 0.6) / 80), 1e-6);
});

/** Simulated histories of 150 birds released on each occasion, with survival 0.8. */
function simulate(resighting, random, transients = 0) {
  const counts = {};
  for (const first of range(0, resighting.length - 2).filter((k) => resighting[k] > 0)) {
    for (let bird = 0; bird < 150; bird++) {
      let alive = random.uniform() >= transients;
      const digits = resighting.map((p, k) => {
        if (k <= first) return Number(k === first);
        alive &&= random.uniform() < 0.8;
        return Number(alive && random.uniform() < p);
      });
      counts[`h${digits.join("")}`] = (counts[`h${digits.join("")}`] ?? 0) + 1;
    }
  }
  return counts;
}

test("on simulated data ĉ is near 1 and intervals cover; transients are found and measured", async () => {
  const random = randomStream("survival");
  const runs = [];
  for (const _ of range(1, 30)) runs.push(await analyse(simulate(Array(6).fill(0.6), random)));
  // Each ĉ has about 17 degrees of freedom, so the mean of 30 has a standard error of 0.06.
  expectWithin(mean(runs.map(({ tests }) => Number(tests.at(-1).c_hat))), 1, 0.2);
  const covering = runs
    .map(({ rate }) => rate("phi(.)p(.)", "phi"))
    .filter(({ lower, upper }) => lower < 0.8 && upper > 0.8);
  expect(covering.length).toBeGreaterThanOrEqual(26);

  const { rate, warnings } = await analyse(simulate(Array(6).fill(0.6), random, 0.5));
  expect(warnings[0]).toMatch(/3.SR fails.*transients/);
  const first = rate("phi(first/.)p(.)", "phi_first");
  expectWithin(first.estimate, 0.4, 3 * first.se);
});

describe("an occasion with no effort", () => {
  const gappy = simulate([0.6, 0.6, 0, 0.6, 0.6, 0.6], randomStream("effort"));

  test("does not lower re-sighting, and leaves only the product of the survivals across it", async () => {
    const { rate, models, warnings } = await analyse(gappy);
    expect(warnings).toEqual([expect.stringMatching(/occasion 3.*no effort/)]);
    for (const [row, truth] of [
      [rate("phi(.)p(.)", "p"), 0.6],
      [rate("phi(.)p(.)", "phi"), 0.8],
      [rate("phi(t)p(t)", "phi*phi", 2), 0.64],
    ]) {
      expectWithin(row.estimate, truth, 3 * row.se);
      expect(Number(row.se)).toBeLessThan(0.06);
    }
    // Five occasions with effort: four survivals and four re-sightings, of which the last two are one.
    expect(only(models, { model: "phi(t)p(t)" })).toMatchObject({ parameters: "7", converged: "true" });
  });

  test("on which birds were marked must be declared, and one with sightings cannot be", async () => {
    const marked = { ...gappy, h001000: 15, h001100: 25 };
    const [undeclared, declared] = [await analyse(marked), await analyse(marked, { noEffort: [3] })];
    expect(undeclared.warnings[0]).toMatch(/marked on occasion 3.*noEffort/);
    expectWithin(declared.rate("phi(.)p(.)", "p").estimate, 0.6, 0.06);
    expect(Number(undeclared.rate("phi(.)p(.)", "p").estimate)).toBeLessThan(0.54);
    await expect(analyse(marked, { noEffort: [4] })).rejects.toThrow(/lists 4/);
  });

  test("at the end changes nothing", async () => {
    const padded = Object.fromEntries(Object.entries(invented).map(([history, count]) => [`${history}0`, count]));
    const [plain, longer] = [await analyse(invented), await analyse(padded)];
    for (const [i, { aicc }] of plain.models.entries()) expectWithin(longer.models[i].aicc, aicc, 1e-6);
    expect(longer.tests).toEqual(plain.tests);
  });
});

test("a model that does not converge is flagged wherever it appears, and the others stand", async () => {
  const { models, estimates, warnings } = await analyse(invented, { maxIterations: 3 });
  const failed = models.filter(({ converged }) => converged === "false").map(({ model }) => model);
  expect(failed).toContain("phi(t)p(t)+transience");
  expect(warnings).toContainEqual(expect.stringContaining("phi(t)p(t)+transience did not converge"));
  for (const row of estimates.filter(({ model }) => failed.includes(model)))
    expect(row).toMatchObject({ converged: "false", se: "" });
  expect(models[0].converged).toBe("true");
  expectWithin(models[0].minus2_log_lik, 743.117913, 1e-4);
});

test("a last occasion that has only just begun, with a survival near zero, still converges", async () => {
  const counts = {};
  for (const [history, count] of Object.entries(simulate(Array(8).fill(0.5), randomStream("partial")))) {
    const cut = history.replace(/1$/, "0");
    counts[cut] = (counts[cut] ?? 0) + 50 * count;
  }
  const { models } = await analyse({ ...counts, h00000011: 20 });
  expect(models.map(({ warning }) => warning)).toEqual(Array(6).fill(""));
});

test("the sparsest histories give a result or a reason, never a crash or a nested model that fits better", async () => {
  const random = randomStream("sparse");
  let fitted = 0;
  for (const _ of range(1, 60)) {
    const length = random.integer(2, 6);
    const history = () =>
      `h${random
        .integer(1, 2 ** length - 1)
        .toString(2)
        .padStart(length, "0")}`;
    const counts = Object.fromEntries(
      range(0, random.integer(0, 7)).map(() => [history(), random.pick([-1, 1, 1, 2, 30])]),
    );
    const result = await analyse(counts).catch(
      (error) => void expect(error.code, error.stack).toBe("DEMERSUS_BAD_INPUT"),
    );
    if (!result) continue;
    fitted++;
    const [constant, byPhi, byP, both, first, transients] = result.models.map((row) =>
      Number.parseFloat(row.minus2_log_lik),
    );
    for (const [fuller, simpler] of [
      [byPhi, constant],
      [byP, constant],
      [both, byPhi],
      [both, byP],
      [first, constant],
      [transients, both],
    ]) {
      expect(fuller, JSON.stringify(counts)).toBeLessThanOrEqual(simpler + 1e-5);
    }
  }
  expect(fitted).toBeGreaterThan(40);
});

test("tests of independence agree with R's pchisq and chisq.test, and with Fisher's test by hand", () => {
  for (const [x, df, p] of [
    [0.5, 1, 0.479500122187],
    [7.3, 4, 0.120858748821],
    [180.73, 115, 0.000088711987],
    [900, 801, 0.008314410428],
  ]) {
    expectWithin(chiSquareTail(x, df), p, 1e-11);
  }
  expectWithin(
    testIndependence([
      [20, 10],
      [12, 19],
      [7, 9],
    ]).chiSquare,
    5.15186040733,
    1e-10,
  );
  const sparse = testIndependence([
    [1, 3],
    [3, 0],
  ]);
  expect(sparse).toMatchObject({ method: "fisher", df: 1 });
  // By hand: of the 35 ways, 4 give this table and 1 a less likely one.
  expectWithin(chiSquareTail(sparse.chiSquare, 1), 5 / 35, 1e-12);
  expect(sparse.signed).toBeLessThan(0);
});

test("test 3.SR adds its components' χ², and its signed value is their roots over the root of their number", async () => {
  const counts = { h1111: 10, h1110: 10, h1100: 20, h0111: 5, h0110: 5, h0100: 30, h0011: 5, h0010: 25 };
  const row = only((await analyse(counts)).tests, { test: "3.SR" });
  // By hand. Seen again on or after occasion 3: 20 of 40 old birds and 10 of 40 new. On occasion 4: 15 of 30 and 5 of 30.
  expectWithin(row.chi_square, 16 / 3 + 7.5, 1e-9);
  expectWithin(row.signed, (Math.sqrt(16 / 3) + Math.sqrt(7.5)) / Math.SQRT2, 1e-9);
});

test("data that fit better than chance keep a ĉ of 1, so that no interval is narrowed", async () => {
  const { models, tests } = await analyse({ h111: 10, h110: 10, h011: 11, h010: 10, h101: 5, h100: 30 });
  expect(Number(only(tests, { test: "overall" }).c_hat)).toBeLessThan(0.1);
  expect(models[0]).toMatchObject({ c_hat: "1", qaicc: models[0].aicc });
});

test("an interval is 1.96 errors either way on the logit scale, and twice that when ĉ is 4", async () => {
  const row = (await analyse(invented, { cHat: 4 })).rate("phi(.)p(.)", "phi");
  const logit = (p) => Math.log(p / (1 - p));
  const errors = (limit) => ((logit(limit) - logit(row.estimate)) * row.estimate * (1 - row.estimate)) / row.se;
  for (const [name, times] of Object.entries({ lower: -1, upper: 1, lower_adjusted: -2, upper_adjusted: 2 }))
    expectWithin(errors(row[name]), times * 1.959964, 1e-5, name);
});

test("a table is sparse only if an expected count is below 2, as in U-CARE", () => {
  const diagonal = (a, b) =>
    testIndependence([
      [a, 0],
      [0, b],
    ]);
  expect(diagonal(4, 4)).toMatchObject({ method: "chi-square", chiSquare: 8 });
  expect(diagonal(4, 5).method).toBe("fisher");
});
