import { expect, test } from "vitest";
import { headlinesOf } from "../../src/ecology/advice/headlines.ts";
import { interimOmp13, sardineFutures, sensitivities, sensitivityFits } from "../../stages/index.ts";
import { modeOf, referenceData, referenceSources, sardine } from "../support/robben.ts";
import { runStage } from "../support/stages.ts";
import { expectWithin, only, tableOf } from "../support/tables.ts";

const data = await referenceData();
const mode = await modeOf(data);

test("a case equals the fit configured that way, and one that fails is named and does not sink the rest", async () => {
  const cases = [
    { name: "young", structure: { firstBreedingAge: 3 } },
    { name: "impossible", oiling: 1000 },
  ];
  const fits = await runStage(sensitivityFits, { mode }, { cases });
  expect(fits.warnings).toEqual([expect.stringMatching(/case impossible: .*oil spill/)]);

  const { indices } = await referenceSources();
  const settings = { western: sardine, wholeRegion: "west", distributions: [{ from: 2000, to: 2000 }], draws: 200 };
  const futures = await runStage(
    sardineFutures,
    { indices },
    { ...settings, rules: [{ name: "omp", tac: interimOmp13 }] },
  );
  const rows = tableOf(
    await runStage(sensitivities, { fits: fits.value, futures: futures.value }),
    "sensitivities.csv",
  );
  const direct = await modeOf(data, { firstBreedingAge: 3 });
  expectWithin(only(rows, { case: "young", converged: true }).improvement, mode.objective - direct.objective, 1e-9);
  expect(only(rows, { case: "impossible" })).toMatchObject({ converged: "false", ratio: "" });
  expect(() =>
    sensitivityFits.definition.settings.parse({ cases: [{ name: "x", structure: { plusGrup: 3 } }] }),
  ).toThrow();
});

test("the forced tag fit is found from starting values that leave too few banded birds alive", async () => {
  const [usual, harsh] = [{}, { transience: 4 }].map((start) => modeOf(data, { forcedTagFit: true }, { start }));
  expectWithin((await harsh).objective, (await usual).objective, 1e-6);
});

test("headlines say when the fit did not converge, the colony dies out or the test of the spread failed", () => {
  const envelopes = [1000, 0].map((median) => ({ median, lower: 0, upper: 1000 }));
  const toNoFishing = { ratio: Number.NaN, mcse: Number.NaN };
  const [fished, unfished] = ["omp", "none"].map((rule) => ({
    rule,
    distribution: "d",
    converged: false,
    envelopes,
    toNoFishing,
  }));
  const spread = {
    used: "printed",
    refitted: true,
    before: [{ distribution: "d", toNoFishing }],
    after: [],
    fault: "it broke",
  };
  expect(headlinesOf(fished, [fished, unfished], { spread, prefix: "" })[0].caveats.join()).toMatch(
    /did not converge.*dies out.*no fit to compare: it broke/,
  );
});
