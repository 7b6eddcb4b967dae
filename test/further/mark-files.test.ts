// Each expected value is from the SOURCE.md or the reference tables beside the file.
import { expect, test } from "vitest";
import { analyseFile, rowOf } from "../support/analysis.ts";
import { externalFile } from "../support/further.ts";
import { expectWithin, readCsv } from "../support/tables.ts";

const survival = (context, name, ...flags) => analyseFile("survival", externalFile(context, name), ...flags);
const FIRST = "phi(first/.)p(.)";

test.for(["dipper.inp", "dipper_pooled.inp"])(
  "%s gives Program MARK's likelihoods, parameter counts and estimates",
  (name, context) => {
    const { models, estimates } = survival(context, `mark-dipper/${name}`);
    const ours = (table) =>
      readCsv(externalFile(context, `mark-dipper/reference_mark_${table}.csv`)).filter(
        ({ model }) => !model.includes("flood"),
      );
    expect([ours("models").length, ours("estimates").length]).toEqual([5, 12]);
    for (const { model, npar, minus2lnL, AICc } of ours("models")) {
      const row = rowOf(models, {
        model: model.includes("first") ? FIRST : model,
        parameters: Number(npar),
        converged: true,
      });
      expectWithin(row.minus2_log_lik, minus2lnL, 1e-4, model);
      expectWithin(row.aicc, AICc, 1e-4, model);
    }
    for (const { model, parameter: label, estimate, se } of ours("estimates")) {
      const [, parameter, occasion] = /^(\D+)(\d?)$/.exec(label);
      const row = rowOf(estimates, { model, parameter, occasion: Number(occasion) || null });
      expectWithin(row.estimate, estimate, 1e-5, label);
      expectWithin(row.se, se, 1e-5, label);
    }
    expectWithin(rowOf(estimates, { model: "phi(t)p(t)", parameter: "phi*p" }).estimate, 0.53061, 1e-5);
  },
);

const rounded = (value) => Number(value.toFixed(3));

/** R2ucare rounds each component to three decimals before it adds it or takes its root. So rounded, ours are exact. */
function expectTests({ tests, test_components }, group, published) {
  for (const [name, [chiSquare, df, signed]] of Object.entries(published)) {
    const row = rowOf(tests, { group, test: name, df });
    const parts = test_components.filter((it) => it.group === group && [it.test, "overall"].includes(name));
    const sum = (term) => parts.reduce((total, part) => total + term(part), 0);
    expect(rounded(sum((part) => rounded(part.chi_square))), name).toBe(chiSquare);
    expectWithin(
      row.chi_square,
      sum((part) => part.chi_square),
      1e-9,
      name,
    );
    if (!signed) continue;
    const roots = sum((part) => Math.sign(part.signed) * rounded(Math.sqrt(rounded(part.chi_square))));
    expect(rounded(roots / Math.sqrt(parts.length)), name).toBe(signed);
    expectWithin(row.signed, sum((part) => part.signed) / Math.sqrt(parts.length), 1e-9, name);
  }
}

test("the dipper's tests of fit are the published ones, by sex", (context) => {
  const result = survival(context, "mark-dipper/dipper.inp", "--by-group");
  const { tests, test_components } = result;
  expectTests(result, "Females", {
    "3.SR": [4.985, 5, 1.428],
    "3.Sm": [2.041, 3],
    "2.CT": [3.25, 4, -0.901],
    "2.CL": [0, 0],
    overall: [10.276, 12],
  });
  expectTests(result, "Males", { "3.SR": [6.778, 5], "2.CL": [0, 0] });
  expectWithin(rowOf(tests, { group: "Females", test: "overall" }).p, 0.592, 0.0005);
  const components = test_components.filter(({ group, test: name }) => group === "Females" && name === "3.SR");
  expect(components.map((row) => row.chi_square.toFixed(3))).toEqual(["0.858", "3.586", "0.437", "0.103", "0.001"]);
});

// −2 ln L and then the estimates, in the order in which they are reported.
test.for([
  [
    "mark-wolf-transients/wolf.inp",
    160,
    { "phi(.)p(.)": [1386.0738, 0.90537, 0.29909], [FIRST]: [1339.5813, 0.56835, 0.94897, 0.33646] },
    {
      overall: [180.73, 115],
      "3.SR": [65.414, 29, 5.037],
      "3.Sm": [22.977, 25],
      "2.CT": [64.451, 31, -5.641],
      "2.CL": [27.888, 30],
    },
  ],
  [
    "mark-inp-samples/transient.inp",
    3500,
    { "phi(.)p(.)": [12953.3265, 0.70756, 0.66923], [FIRST]: [12640.6225, 0.56122, 0.80677, 0.70163] },
  ],
  [
    "penguin-encounters/adults_robben.inp",
    479,
    {
      "phi(.)p(.)": [2535.5273, 0.74068, 0.74981],
      [FIRST]: [2533.5744, 0.77039, 0.72874, 0.74605],
      "phi(t)p(.)": [2494.9305],
      "phi(t)p(t)": [2417.7196],
    },
  ],
  [
    "penguin-encounters/adults_stony.inp",
    667,
    {
      "phi(.)p(.)": [3476.6365, 0.78947, 0.8644],
      [FIRST]: [3472.8389, 0.76047, 0.80105, 0.86539],
      "phi(t)p(.)": [3386.7399],
      "phi(t)p(t)": [2862.379],
    },
  ],
  ["mark-inp-samples/capsid.inp", 1189, {}],
  ["mark-inp-samples/indcov1.inp", 3499, {}],
  ["mark-inp-samples/multi_group.inp", 5600, {}],
])("%s has %i animals, and the listed results", ([name, animals, fits, published = {}], context) => {
  const result = survival(context, name);
  const { models, estimates } = result;
  expect(models.map((row) => [row.animals, row.converged])).toEqual(Array(6).fill([animals, true]));
  for (const [model, [likelihood, ...rates]] of Object.entries(fits)) {
    expectWithin(rowOf(models, { model }).minus2_log_lik, likelihood, 0.001, model);
    const found = estimates.filter((row) => row.model === model);
    for (const [i, rate] of rates.entries()) expectWithin(found[i].estimate, rate, 1e-5, model);
  }
  expectTests(result, "all", published);
});
