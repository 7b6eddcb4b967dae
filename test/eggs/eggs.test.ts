// Expected values are from an independent prototype of the model, unless a test says otherwise. Its Monte Carlo values
// are means over 40 seeds of the paper's 2,000 sets and 250 runs, and over 10 seeds for the other readings.
import { beforeAll, describe, expect, test } from "vitest";
import { cells1999, eggResults } from "../../papers/shannon1999.config.ts";
import { shareLeft } from "../../src/ecology/eggs/colony.ts";
import { fledglingsPerPair, harvestOf, layEggs, UNDISTURBED } from "../../src/ecology/eggs/laying.ts";
import { eachSet } from "../../src/ecology/eggs/parameters.ts";
import { mean, range } from "../../src/numerics/summaries.ts";
import { eggHarvestSection } from "../../stages/eggs/section/egg-harvests.ts";
import { oilingSection } from "../../stages/eggs/section/oiling.ts";
import { cellsOf, stepRunner } from "../support/papers.ts";
import { written } from "../support/sections.ts";
import { runStage } from "../support/stages.ts";
import { expectWithin, only, tableOf } from "../support/tables.ts";

const { parameterSets, eggHarvests, reconstruction, oiling } = eggResults;
const atMeans = { samplers: [{ name: "means", sdMultiplier: 0 }], sets: 1, firstYearSurvival: [0.1, 2] };
const reference = { samplers: [{ name: "reference", sdMultiplier: 3 }] };
const runner = (sampling, others) => stepRunner({ settings: { "parameter-sets": sampling, ...others } });
const scenarios = (result, sampler) => tableOf(result, "scenarios.csv").filter((row) => row.sampler === sampler);

describe("one set at the means of Table 1", () => {
  const run = runner(atMeans, { oiling: { runs: 1 } });

  test("eggs by quarter, and the first-year survival that holds the colony steady", async () => {
    const [sets] = (await run(parameterSets)).value;
    const byQuarter = [];
    layEggs(eachSet(sets)[0], sets.laying, UNDISTURBED, byQuarter);
    for (const [i, eggs] of [1.068629, 0.571673, 0.26731, 0.104327].entries()) expectWithin(byQuarter[i], eggs, 5e-7);
    expectWithin(sets.firstYearSurvival.mean.value, 1.050959, 5e-7);
  });

  test("seasons, and the search for a sustainable rate", async () => {
    const result = await run(eggHarvests);
    const expected = {
      "third quarter first": 0.612799,
      "first quarter": 0.581754,
      "second quarter": 0.579881,
      historic: 0.581198,
    };
    for (const [season, ratio] of Object.entries(expected)) {
      expectWithin(only(tableOf(result, "seasons.csv"), { season }).birds_ratio, ratio, 5e-7, season);
    }
    const search = tableOf(result, "sustainable.csv");
    expect(search.map((row) => [row.rate, row.sustainable])).toEqual([
      ["0", "true"],
      ["0.01", "false"],
    ]);
    expectWithin(search[1].birds_ratio, 0.952786, 5e-7);
  });

  test("oiling, and the crossing years", async () => {
    const rows = scenarios(await run(oiling), "means");
    const expected = [0.733926, 0.866963, 0.884363, 0.064579, 0.062402, 0.060295, 0.372626, 0.361871, 0.351414];
    expect(rows).toHaveLength(expected.length);
    for (const [i, row] of rows.entries()) expectWithin(row.ratio, expected[i], 5e-7, row.scenario);
    expect(only(rows, { scenario: "daily search, 1 nearby" }).crossing_year).toBe("17");
    expect(only(rows, { scenario: "weekly search, 1 nearby" }).crossing_year).toBe("26");
    expect(only(rows, { scenario: "spill, rehabilitation" }).crossing_year).toBe("");
  });

  test("the report's table of scenarios names the sampler", async () => {
    const { columns, rows } = (await written(oilingSection, { oiling: (await run(oiling)).value })).blocks.at(-1);
    expect(columns).toEqual(["Scenario", "Left: Means", "Crossing: Means"]);
    expect(rows).toContainEqual(["Weekly search, 1 nearby", "37.3 (–)", "26"]);
  });

  test("a scenario of one's own has its closed form, even when every adult dies", async () => {
    const own = [
      { name: "half", events: [{ years: { from: 3, to: 3 }, oiled: 0.5, returned: 0.2 }] },
      { name: "all back", events: [{ years: { from: 0, to: 99 }, oiled: 1, returned: 1 }] },
      { name: "all dead", events: [{ years: { from: 0, to: 99 }, oiled: 1, clutchesLost: 9 }] },
    ];
    const result = await runner(atMeans, { oiling: { runs: 1, scenarios: own, comparedWith: undefined } })(oiling);
    const ratio = (scenario, year) => only(tableOf(result, "annual.csv"), { scenario, year }).ratio;
    // In a stable colony a share s of next year's birds were already two or older, and only those are oiled.
    expectWithin(ratio("half", 3), 1, 1e-12);
    expectWithin(ratio("half", 4), 1 - 0.86 * 0.5 * 0.8, 1e-12);
    expectWithin(ratio("all back", 60), 1, 1e-12);
    expectWithin(ratio("all dead", 60), 0, 1e-12);
  });

  test("six harvests are fitted by least squares, and give the same colony as their line", async () => {
    // The departures 1, −1, 0, 0, −1, 1 are orthogonal to both terms of the line.
    const largestByDecade = [1, -1, 0, 0, -1, 1].map((off, decade) => 600_000 - 90_000 * decade + 20_000 * off);
    const from = (harvests) => runner(atMeans, { reconstruction: { harvests } })(reconstruction);
    const [records, line] = [
      await from({ largestByDecade }),
      await from({ line: { first: 600_000, fallPerDecade: 90_000 } }),
    ];
    expectWithin(tableOf(records, "harvests.csv")[0].fall_per_decade, 90_000, 1e-6);
    const [first, last] = [0, -1].map((i) => records.value.bySampler[0].annual.at(i));
    expectWithin(first.eggs.mean, 600_000, 1e-6);
    expectWithin(last.birds.mean, line.value.bySampler[0].annual.at(-1).birds.mean, 1e-6);
    expect(last.pairs.mean / first.pairs.mean).toBeLessThan(1 - (57 * 9000) / 600_000);
    expect(tableOf(records, "summary.csv")[0].stand_in).toBe("false");
    expect(JSON.stringify(await written(eggHarvestSection, { reconstruction: records.value }))).not.toContain(
      "stand-in",
    );
  });
});

describe("the shipped samplers", () => {
  const run = stepRunner();
  let cells = {};
  beforeAll(async () => {
    cells = cellsOf(await run(cells1999));
  });

  test.each([
    ["first_year_survival_mean", 0.503, 0.0005],
    ["first_year_survival_sd", 0.113, 0.0005],
    ["season_highest_birds_ratio", 0.66, 0.0005],
    ["season_highest_pairs_ratio", 0.668, 0.0005],
    ["season_lowest_birds_ratio", 0.615, 0.0005],
    ["best_share_q3_percent", 93.3, 0.05],
    ["birds_after_1_percent_harvest_percent", 95.91, 0.005],
    ["catastrophic_percent", 73.2, 0.05],
    ["catastrophic_rehabilitated_percent", 86.6, 0.05],
    ["chronic_no_search_percent", 88.9, 0.05],
    ["chronic_daily_3_clutches_percent", 5.886, 0.0005],
    ["chronic_weekly_1_clutches_percent", 36.07, 0.005],
    ["harvest_of_natural_production_mean", 0.529, 0.0005],
    ["harvest_of_all_eggs_mean", 0.446, 0.0005],
    ["birds_1910_upper_millions", 2.894, 0.0005],
    ["birds_1956_mean_millions", 0.229, 0.0005],
    ["pairs_1967_mean_millions", 0.062, 0.0005],
  ])("%s is within rounding and four Monte Carlo errors of %f", (name, expected, rounding) => {
    const { value, mcse } = cells[name];
    expect(mcse).toBeLessThan(0.015 * expected);
    expectWithin(value, expected, rounding + 4 * mcse);
  });

  test("the cells that are arithmetic, or whole years", () => {
    const expected = {
      crossing_year_weekly: 26,
      crossing_years_after_start_daily: 7,
      sustainable_harvest_rate: 0,
      weekly_oil_deaths_percent: 0.24 * 0.3,
      decrease_1910_to_1990_percent: 100 - 3 / 1.45,
      one_week_disturbance_percent: 1500 / 37,
      normal_within_3_sd_percent: 99.730_020_393_674,
    };
    for (const [name, value] of Object.entries(expected)) expectWithin(cells[name].value, value, 1e-9, name);
  });

  test("the sampler as described, and the share of sets that each keeps", async () => {
    const rows = tableOf(await run(parameterSets), "first-year-survival.csv");
    const [wide, narrow] = ["reference", "as-described"].map((sampler) => only(rows, { sampler, statistic: "mean" }));
    expectWithin(narrow.value, 0.617, 0.0025);
    expectWithin(narrow.sets_kept / narrow.sets_drawn, 0.08, 0.005);
    expectWithin(wide.sets_kept / wide.sets_drawn, 0.2, 0.005);
    expectWithin(
      only(scenarios(await run(oiling), "as-described"), { scenario: "weekly search, 1 nearby" }).ratio,
      0.3862,
      0.002,
    );
  });

  test("whatever rests on the stand-in for the harvests says so", async () => {
    const result = await run(reconstruction);
    for (const name of Object.keys(result.files)) expect(tableOf(result, name)[0].stand_in).toBe("true");
    const { blocks } = await written(eggHarvestSection, { reconstruction: result.value });
    const shown = blocks.filter(({ type }) => ["figure", "table"].includes(type));
    expect(shown.map((block) => block.cautions.join())).toEqual(
      Array(3).fill("Rests on a stand-in for the harvest records"),
    );
    expect(cells.pairs_1910_mean_millions.unproven).toBe("calibrated");
    expect(cells.birds_1956_mean.unproven).toBe("stand-in");
    expect(cells.chronic_no_search_percent.unproven).toBeUndefined();
  });

  test.each([
    [{ searchLossCuts: "fledglings" }, { "daily search, 1 nearby": 0.11, "weekly search, 1 nearby": 0.465 }],
    [{ searchLossCuts: "harvest" }, { "daily search, 1 nearby": 0.13, "weekly search, 1 nearby": 0.497 }],
    [{ returnedEscapeMortality: true }, { "spill, rehabilitation": 0.885 }],
    [{ draws: "whole-sets" }, { "daily search, 1 nearby": 0.0727, "weekly search, 1 nearby": 0.3814 }],
  ])("the other reading %j", async (reading, expected) => {
    const sets = (await run(parameterSets)).value.slice(0, 1);
    const chosen = oiling.settings.scenarios.filter(({ name }) => name in expected);
    const settings = { ...oiling.settings, ...reading, scenarios: chosen, comparedWith: undefined };
    for (const row of scenarios(await runStage(oiling.stage, { sets }, settings), "reference")) {
      expectWithin(row.ratio, expected[row.scenario], 0.0005 + 4 * row.mcse, row.scenario);
    }
  });
});

test("every run of the oiling model draws from all the sets", async () => {
  const sets = (await runner({ ...atMeans, sets: 40 })(parameterSets)).value;
  sets[0].columns.adultSurvival.fill(0.5, 20);
  const last = async (runs) =>
    (await runStage(oiling.stage, { sets }, { ...oiling.settings, years: 11, runs })).value[0].unoiled.at(-1);
  const { birds, birdsSd } = await last(400);
  // The model is linear, so with independent years its mean is that of the mean survival. Runs that each kept to one
  // half of the sets would give several times as many.
  sets[0].columns.adultSurvival.fill((0.86 + 0.5) / 2);
  expectWithin(birds, (await last(1)).birds, (4 * birdsSd) / Math.sqrt(400));
});

test("flooring the share of successful pairs raises what the third quarter supplies", async () => {
  const result = await runner({ ...reference, floorSuccess: true })(eggHarvests);
  const share = result.value[0].seasons[0].shares[2];
  expectWithin(share.value, 0.947, 0.0005 + 4 * share.mcse);
});

test("without the cap, all that is asked for is taken", async () => {
  const result = await runner({ ...reference, sets: 200, capRemovals: false })(eggHarvests);
  expectWithin(only(tableOf(result, "seasons.csv"), { season: "printed best" }).rate_taken, 0.1, 1e-12);
});

test("the reconstruction finds the same rates as trying each in turn", async () => {
  const run = runner({ ...reference, sets: 400 });
  const [sets] = (await run(parameterSets)).value;
  const firstRates = eachSet(sets).map((vitals) => {
    const { laid } = layEggs(vitals, sets.laying);
    const eggsAt = (rate) => layEggs(vitals, sets.laying, harvestOf(rate * laid, reconstruction.settings.shares));
    return range(0, 100).find(
      (step) => shareLeft(vitals, fledglingsPerPair(vitals, eggsAt(step / 100)), 57).pairs < 6 / 57,
    );
  });
  const [found] = (await run(reconstruction)).value.bySampler;
  expectWithin(found.ofNaturalProduction.mean.value, mean(firstRates.map((step) => (step ?? 100) / 100)), 1e-12);
  expectWithin(found.shortOfTarget.value, firstRates.filter((step) => step === undefined).length / 400, 1e-12);
});

const event = (from, to) => ({ years: { from, to }, oiled: 0.1 });
test.each([
  ["parameter-sets", { ...atMeans, firstYearSurvival: [0.3, 0.7] }, parameterSets, /"means" kept 0 of 100000 sets/],
  ["egg-harvests", { seasons: [{ name: "x", shares: [36, 62, 2, 0] }] }, eggHarvests, /<=1/],
  ["egg-harvests", { seasons: [{ name: "x", shares: [0.5, 0.4, 0, 0] }] }, eggHarvests, /must add up to 1/],
  ["egg-harvests", { seasons: [{ name: "x" }] }, eggHarvests, /either shares or first/],
  ["reconstruction", { harvests: { largestByDecade: [3, 2, 1] } }, reconstruction, /one value for each decade/],
  ["reconstruction", { harvests: { largestByDecade: [1, 2, 3, 4, 5, 6] } }, reconstruction, /needs a fall/],
  ["reconstruction", { harvests: { largestByDecade: [0, 0, 0, 0, 0, 60] } }, reconstruction, /needs a fall/],
  ["reconstruction", { harvests: { line: { first: 100, fallPerDecade: 20 } } }, reconstruction, /needs a fall/],
  [
    "oiling",
    { scenarios: [{ name: "spill", events: [event(1994, 1994)] }] },
    oiling,
    /Count its years from 0, up to 59/,
  ],
  ["oiling", { scenarios: [{ name: "spill", events: [event(1, 5), event(5, 6)] }] }, oiling, /two events share a year/],
  ["oiling", { comparedWith: "spil" }, oiling, /name one of the scenarios/],
])("%s refuses %j", async (name, settings, step, message) => {
  await expect(runner(atMeans, { [name]: settings })(step)).rejects.toThrow(message);
});
