import { describe, expect, test } from "vitest";
import { range } from "../../src/numerics/summaries.ts";
import { closureProjectionSection, closureProjections } from "../../stages/index.ts";
import { certainFit, effectsOf, rates } from "../support/outlook.ts";
import { runStage } from "../support/stages.ts";
import { expectWithin, only, tableOf } from "../support/tables.ts";

const settings = { response: "Chick survival", years: [2035, 2028], trajectories: 8000 };
const project = (fit, effects, more = {}) => runStage(closureProjections, { fit, effects }, { ...settings, ...more });

/** The pairs of a year from 2024 on, stepped here from the model's equations with no noise. */
function pairsIn(year, factor, gain) {
  const { mortality, reproduction, share, females } = rates;
  const survival = Math.exp(-mortality);
  let [n1, n2, n3, n4, n5] = females;
  for (const _ of range(2025, year)) {
    const young = 0.5 * factor * reproduction * Math.exp(-mortality / 3) * (n4 + n5);
    [n1, n2, n3, n4, n5] = [young, n1 * survival, n2 * survival + gain, n3 * survival, (n4 + n5) * survival];
  }
  return share * (n4 + n5) * Math.exp(-mortality / 3);
}

describe("closure projections", () => {
  test("with no noise they follow the dynamics, with each effect over this colony's own open value", async () => {
    const rows = tableOf(await project(certainFit(), effectsOf({ se: 0 })), "ratios.csv");
    expect(rows).toHaveLength(2 * 2 * 2);
    for (const [effect, factor] of Object.entries({ pooled: 1 + 0.06 / 0.6, dyer: 1 - 0.02 / 0.5 })) {
      for (const [gain, females] of Object.entries({ continues: rates.gain, stops: 0 })) {
        const row = only(rows, { prey: "autoregression", effect, gain, year: 2035 });
        expectWithin(row.pairs_open, pairsIn(2035, 1, females), 1e-8);
        expectWithin(row.ratio, pairsIn(2035, factor, females) / pairsIn(2035, 1, females), 1e-10);
      }
    }
  });

  test("the effect's error is drawn once for each trajectory, and gives the 80% interval", async () => {
    const result = await project(certainFit(), effectsOf({ se: 0.03 }));
    const row = only(tableOf(result, "ratios.csv"), { effect: "pooled", gain: "stops", year: 2035 });
    const ratioAt = (z) => pairsIn(2035, 1.1 + (z * 0.03) / 0.6, 0) / pairsIn(2035, 1, 0);
    // R: qnorm(0.9). The tolerance is four standard errors of that quantile.
    expectWithin(row.lower, ratioAt(-1.281552), 0.005);
    expectWithin(row.upper, ratioAt(1.281552), 0.005);
    // The median of n normal draws has a standard error of 1.2533 sd / √n.
    expectWithin(row.ratio_mcse / ((1.2533 * (ratioAt(0.5) - ratioAt(-0.5))) / Math.sqrt(8000)), 1, 0.35);
    const lead = only(tableOf(result, "headlines.csv"), { lead: true });
    expect(lead).toMatchObject({ quantity: "closure_ratio_pooled", first_year: "2024", last_year: "2035" });
  });

  test("an effect that is very uncertain gives no young at worst, with a warning", async () => {
    const result = await project(certainFit(), effectsOf({ se: 1.2 }), { trajectories: 400 });
    const row = only(tableOf(result, "ratios.csv"), { effect: "pooled", gain: "stops", year: 2035 });
    expectWithin(row.lower, pairsIn(2035, 0, 0) / pairsIn(2035, 1, 0), 1e-10);
    expect(result.warnings[0]).toMatch(/some trajectories have no young/);
  });

  test("twins share their noise, and a scenario's prey come from its own years", async () => {
    const fit = certainFit({ sigma_m: 0.5, sigma_h: 0.5, sigma_share: 0.3, beta: 0.6 });
    const preyYears = [
      { name: "scarce", from: 2021, to: 2023 },
      { name: "plenty", from: 2010, to: 2015 },
    ];
    const { value } = await project(fit, effectsOf({ se: 0, pooled: 0 }), { preyYears, trajectories: 400 });
    const rows = value.rows.filter(
      ({ effect, gain, year }) => effect === "pooled" && gain === "stops" && year === 2035,
    );
    expect(rows.map(({ prey }) => prey)).toEqual(["scarce", "plenty", "autoregression"]);
    for (const { ratio, open } of rows)
      expect([ratio.lower, ratio.upper, open.upper > open.lower]).toEqual([1, 1, true]);
    expect(rows[0].open.upper).toBeLessThan(rows[1].open.lower);
  });

  test("a fit with no recent gain has no such scenario, and one that did not converge says so everywhere", async () => {
    const fit = { ...certainFit(), faults: ["R-hat is 1.2"] };
    fit.assumptions = { ...fit.assumptions, immigrationYears: [] };
    const result = await project(fit, effectsOf({ se: 0.01 }), { trajectories: 400 });
    expect(new Set(result.value.rows.map(({ gain }) => gain))).toEqual(new Set(["stops"]));
    for (const name of Object.keys(result.files)) expect(tableOf(result, name)[0].converged, name).toBe("false");
    const { value } = await runStage(closureProjectionSection, { closure: result.value });
    expect(value.finding.cautions).toEqual(["The fit did not converge"]);
  });

  test.each([
    [/fit ends in 2023, so 2023 cannot be projected/, {}, { years: [2023] }],
    [/no closure effect on "mass".*chick_survival/, {}, { response: "mass" }],
    [/not known at Dyer, but only at: Bird, Geyser/, { colony: "Geyser" }, {}],
    [/is not above zero/, { open: -0.1 }, {}],
  ])("what cannot be projected is refused: %s", async (message, effects, more) => {
    await expect(project(certainFit(), effectsOf({ se: 0.01, ...effects }), more)).rejects.toThrow(message);
  });
});
