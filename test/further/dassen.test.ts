import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { mean } from "../../src/numerics/summaries.ts";
import { simulateDassen } from "../support/dassen.ts";
import { Study } from "../support/study.ts";
import { expectWithin, fixturePath, only } from "../support/tables.ts";

const { truth, files } = simulateDassen();

test("Dassen, 2001 to 2024, runs from its short config to advice, and recovers what was simulated", () => {
  const study = Study.with({ "pipeline.config.ts": readFileSync(fixturePath("dassen.config.ts")) });
  for (const [name, content] of Object.entries(files)) study.write(`raw-data/${name}`, content);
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
