import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { mean } from "../../src/numerics/summaries.ts";
import { simulateDassen } from "../support/dassen.ts";
import { Study } from "../support/study.ts";
import { expectWithin, only, repository } from "../support/tables.ts";

const example = (name) => join(repository, "examples/dassen", name);
const { truth, files } = simulateDassen();

test("the example's data are the simulator's", async () => {
  for (const [name, content] of Object.entries(files))
    await expect(content).toMatchFileSnapshot(example(`raw-data/${name}`));
});

test("Dassen, 2001 to 2024, runs from its short config to advice, and recovers what was simulated", () => {
  const names = ["pipeline.config.ts", ...Object.keys(files).map((name) => `raw-data/${name}`)];
  const study = Study.with(Object.fromEntries(names.map((name) => [name, readFileSync(example(name))])));
  const { stages, stderr } = study.run();
  expect(stderr).not.toContain("did not converge");
  expect(new Set(stages.map(({ origin }) => origin))).toEqual(new Set(["simulated"]));

  const annual = study.table("fit-mode/annual.csv");
  expect(annual.map(({ year }) => Number(year))).toEqual(truth.map(({ year }) => year));
  // A season's count has a CV of about 0.04. The fitted moulters are females, half of those counted.
  expect(mean(truth.map(({ moulters }, i) => Math.abs(Math.log((2 * annual[i].moulters) / moulters))))).toBeLessThan(
    0.05,
  );
  const error = (estimate) => mean(truth.slice(0, -2).map(({ year, survival }) => Math.abs(estimate(year) - survival)));
  const estimates = study.table("tag-survival/estimates.csv");
  const fromTags = error((occasion) => only(estimates, { model: "phi(t)p(t)", parameter: "phi", occasion }).estimate);
  expect(fromTags).toBeLessThan(0.06);
  expect(error((year) => only(annual, { year }).survival)).toBeLessThan(fromTags);
  expectWithin(only(study.table("tag-survival/tests.csv"), { test: "overall" }).c_hat, 1, 0.3);

  const headlines = study.table("advice/headlines.csv");
  expect(new Set(headlines.map(({ origin }) => origin))).toEqual(new Set(["simulated"]));
  expect(study.read("artifacts/report/index.html")).not.toMatch(/Robben|NaN|undefined/);
});
