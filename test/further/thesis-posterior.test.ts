// Expected values: Stan, on the thesis's tables with the simulated tags of the fixtures.
import { expect, test } from "vitest";
import { total } from "../../src/numerics/summaries.ts";
import * as stages from "../../stages/index.ts";
import { modeOf, referenceData } from "../support/robben.ts";
import { runStage } from "../support/stages.ts";
import { demersus, Study, scratchFolder } from "../support/study.ts";
import { expectWithin, fixturePath, only, readBytes, reference, tableOf } from "../support/tables.ts";

const mode = await modeOf(await referenceData());

// The two Stan runs with σ̃ fixed disagree on ln_immigration_4: 1.326 ± 0.029 and 1.212 ± 0.025. A run of ours with 96,000
// transitions gives 1.194 ± 0.017, so that one cell of the first run is taken to be off, and is left to the second.
const fixedSigma = [
  ...reference("posterior-fixed-sigma.csv").filter(({ parameter }) => parameter !== "ln_immigration_4"),
  ...reference("posterior-fixed-sigma-second-run.csv"),
];

test.each([
  ["free", {}, reference("posterior.csv")],
  ["fixed", { sigmaTilde: 0.088 }, fixedSigma],
])("with default settings and σ̃ %s, the posterior converges and matches Stan's", async (_, settings, expected) => {
  const result = await runStage(stages.fitPosterior, { mode }, settings);
  const summary = tableOf(result, "summary.csv");
  for (const stan of expected) {
    const row = only(summary, { parameter: stan.parameter, converged: true });
    expectWithin(row.mean, stan.mean, 4 * Math.hypot(row.mcse_mean, stan.mcse_mean), stan.parameter);
    expect(Number(row.rhat)).toBeLessThan(1.01);
    expect(Number(row.ess_bulk)).toBeGreaterThan(400);
  }
  const count = (column) => total(tableOf(result, "chains.csv").map((chain) => Number(chain[column])));
  expect(count("divergences") / count("transitions")).toBeLessThanOrEqual(0.002);
  expect(result.warnings).toEqual([]);
  for (const { p } of result.value.checks) expectWithin(p, 0.5, 0.45);
});

// With these tags and the study's seed, the second chain sticks on its first try.
test("the thesis's posterior recovers from a chain that sticks, and is then Stan's", () => {
  const study = new Study(scratchFolder());
  demersus(["init", study.root]);
  study.write("raw-data/tag-records.csv", readBytes(fixturePath("robben-simulated/tag-records.csv.gz")));
  study.run(["fit-posterior"]);
  const summary = study.table("fit-posterior/summary.csv");
  for (const { parameter, mean, mcse_mean } of reference("posterior.csv")) {
    const ours = only(summary, { parameter, converged: true });
    expectWithin(ours.mean, mean, 5 * Math.hypot(ours.mcse_mean, mcse_mean), parameter);
  }
});
