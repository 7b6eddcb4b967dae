// Whole posteriors on the default settings, beside Stan's. The fixtures' README says where those came from.
import { expect, test } from "vitest";
import { analyse } from "../../src/engine/analyse.ts";
import * as stages from "../../stages/index.ts";
import { advise, robbenData, robbenInputs, simulatedInputs, stan, structure, unlikeStan } from "../support/colony.ts";
import { expectWithin, only, tableOf } from "../support/tables.ts";

test("Robben's posterior is Stan's, and so are its fishing ratios", async () => {
  const fit = await analyse(stages.fitPopulation, { data: await robbenData() }, { structure });
  expect(fit.value.faults).toEqual([]);
  expect(unlikeStan(fit.value, stan("robben-posterior"))).toEqual([]);

  const { advice, futures } = await advise(fit, (await robbenInputs()).indices, { draws: 20_000 });
  for (const row of stan("robben-fishing")) {
    const ours = (name) => advice.value.headlines.find(({ quantity }) => quantity === `${name}_${row.distribution}`);
    const { estimate, lower, upper } = ours("fishing_ratio");
    expectWithin(estimate, row.fishing_ratio, 0.02);
    expectWithin(lower, row.paired_q10, 0.02);
    expectWithin(upper, row.paired_q90, 0.02);
    for (const name of ["change_fished", "change_unfished"])
      expectWithin(ours(name).estimate / row[name], 1, 0.08, name);
    expectWithin(ours("decline_probability").estimate, row.decline_fished, 0.03);
  }
  expect(fit.value.checks.filter(({ p }) => p < 0.01 || p > 0.99)).toEqual([]);

  const cases = [{ name: "power_law", mortalityCurve: "power" }];
  const refits = tableOf(await analyse(stages.populationRefits, { fit, futures }, { cases }), "refits.csv");
  const expected = only(stan("robben-sensitivity"), { variant: "power_law" });
  for (const { distribution, fishing_ratio } of refits)
    expectWithin(fishing_ratio, expected[`fishing_ratio_${distribution.slice(0, 4)}`], 0.02);
  expect(refits.map(({ converged }) => converged)).toEqual(["true", "true"]);
});

test("so is that of a simulated colony with only pairs and prey, both with gaps", async () => {
  const data = await analyse(stages.populationData, await simulatedInputs(), { preyScale: 1 });
  const { value, origin } = await analyse(stages.fitPopulation, { data });
  expect(value.faults).toEqual([]);
  expect(unlikeStan(value, stan("simulated-posterior"))).toEqual([]);
  expect(origin).toBe("simulated");
});
