import { expect, test } from "vitest";
import { demographies, growthChanges } from "../../src/ecology/catches/growth.ts";
import { fitRegressions } from "../../src/ecology/catches/regressions.ts";
import { residualSpread } from "../../src/ecology/catches/spread.ts";
import { tallySigns } from "../../src/ecology/catches/tallies.ts";
import { findRoot } from "../../src/numerics/root.ts";
import { mean, range } from "../../src/numerics/summaries.ts";
import { glms } from "../../stages/catches/glms.ts";
import { runStage } from "../support/stages.ts";
import { expectWithin, only } from "../support/tables.ts";

// Invented rows that follow the model with almost no noise, so the fit must give back what made them.
const years = range(2001, 2012);
const lambda = { Bird: -0.3, Dyer: 0.1 };
const biomassIn = (year) => 1e6 * (1.5 + Math.sin(year));
const caught = (year, colony) => 500 + 400 * Math.cos(year * (colony === "Bird" ? 2 : 3));
const rows = Object.keys(lambda).flatMap((colony) => years.map((year) => ({ year, colony })));
const data = {
  catches: rows.map((row) => ({ ...row, radiusNmi: 10, species: "anchovy", tonnes: caught(row.year, row.colony) })),
  indices: range(2000, 2012).map((year) => ({
    year,
    survey: "november",
    region: "west",
    species: "anchovy",
    tonnes: biomassIn(year),
  })),
  tables: {
    chicks: rows.map(({ year, colony }, i) => {
      const fishing = caught(year, colony) / mean(years.map((each) => caught(each, colony)));
      const value = Math.exp((0.2 * biomassIn(year - 1)) / 1e6 + lambda[colony] * fishing + 1e-7 * Math.sin(i * i));
      return { year, colony, series: null, measure: null, value };
    }),
  },
};
const surveys = [{ survey: "november", region: "west", lag: 1 }];
const cases = [{ response: "success", region: "south", without: [], withholdModelA: false }];
const plan = {
  responses: { success: { table: "chicks", transform: "log" } },
  regions: { south: { colonies: ["Bird", "Dyer"], species: ["anchovy"], surveys } },
  analyses: [{ name: "main", radiiNmi: [10], cases }],
};
const fits = fitRegressions(data, plan, expect.unreachable);

test("both models recover each colony's effect of fishing, and model B that of the survey a year before", () => {
  expect(fits.map(({ model }) => model)).toEqual(["A", "B-november"]);
  for (const { coefficients } of fits) {
    expectWithin(only(coefficients, { term: "lambda_bird" }).estimate, lambda.Bird, 1e-5);
    expectWithin(only(coefficients, { term: "lambda_dyer" }).estimate, lambda.Dyer, 1e-5);
  }
  expectWithin(only(fits[1].coefficients, { term: "mu" }).estimate, 0.2, 1e-5);
});

test("a year without a catch is left out with a warning, and is not read as no fishing", () => {
  const warnings = [];
  const [fit] = fitRegressions({ ...data, catches: data.catches.slice(1) }, plan, (text) => warnings.push(text));
  expect([fit.n, warnings]).toEqual([23, [expect.stringMatching(/^Bird 2001 has no catch within 10 nmi/)]]);
});

test("the tallies count signs over models and colonies, and pass over a withheld fit", () => {
  const groups = [{ analysis: "main", name: "chicks", region: "south", responses: ["success"] }];
  const signs = (counted) => only(tallySigns(counted, groups), { species: "all", quantity: "lambda" });
  expect(signs(fits)).toMatchObject({ positive: 2, negative: 2 });
  expect(signs([{ ...fits[0], withheld: true }, fits[1]])).toMatchObject({ positive: 1, negative: 1 });
});

test("the change in growth rate is close to that of solving the life cycle again without fishing", () => {
  const settings = {
    ...{ analysis: "main", reproductionResponses: ["success"], survivalResponse: "survival" },
    colonies: [{ colony: "Dyer", growthRate: 0.95, survivalYears: { from: 2001, to: 2001 } }],
  };
  const [colony] = demographies([{ year: 2001, colony: "Dyer", value: 0.8 }], settings);
  const growthAt = (h) => findRoot((eta) => eta ** 4 - 0.8 * eta ** 3 - h * 0.8 ** 3, 0.8, 2);
  expectWithin(growthAt(colony.reproduction), 0.95, 1e-8);
  const [change] = growthChanges(fits, [colony], settings);
  // The formula is linear, so a change of a tenth in reproduction is only close.
  expectWithin(change.estimateScaledByH / (100 * (growthAt(colony.reproduction * Math.exp(-0.1)) - 0.95)), 1, 0.04);
});

test("the limits of the residual spread lie 1.92 below the peak of the normal log-likelihood", () => {
  const { sigma, lower, upper, sigmaOnDf } = residualSpread({ rss: 8, n: 32, df: 2 });
  const logLikelihood = (sd) => -32 * Math.log(sd) - 8 / (2 * sd ** 2);
  expect([sigma, sigmaOnDf, lower < sigma, upper > sigma]).toEqual([0.5, 2, true, true]);
  for (const limit of [lower, upper]) expectWithin(logLikelihood(sigma) - logLikelihood(limit), 1.92, 1e-6);
});

test("growth changes from responses on other scales than their formula's draw a warning", async () => {
  const survival = rows.map((row, i) => ({ ...row, series: null, measure: null, value: 0.8 + 0.1 * Math.sin(i) }));
  const growth = {
    ...{ analysis: "main", reproductionResponses: ["success"], survivalResponse: "survival" },
    colonies: [{ colony: "Dyer", growthRate: 0.95, survivalYears: { from: 2001, to: 2001 } }],
  };
  const warningsWith = async (ofSuccess, ofSurvival) => {
    const responses = {
      success: { table: "chicks", transform: ofSuccess },
      survival: { table: "survival", transform: ofSurvival },
    };
    const analyses = [{ ...plan.analyses[0], cases: [...cases, { response: "survival", region: "south" }] }];
    const inputs = { ...data, tables: { ...data.tables, survival } };
    return (await runStage(glms, inputs, { ...plan, responses, analyses, growth })).warnings;
  };
  expect(await warningsWith("log", "logit")).toEqual([]);
  expect(await warningsWith("minus-log", "log")).toEqual([
    expect.stringMatching(/changes from success are wrong.*"log".*"minus-log"/),
    expect.stringMatching(/changes from survival are wrong.*"logit".*"log"/),
  ]);
});
