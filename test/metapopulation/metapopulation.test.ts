// Expected values are from an independent prototype of the model, to the digits that it reported, unless a test says
// otherwise.
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { cells2007, linkedColonies } from "../../papers/plaganyi2007.config.ts";
import { range } from "../../src/numerics/summaries.ts";
import { metapopulationSection } from "../../stages/metapopulation/section/metapopulation.ts";
import { cellsOf, rawText, stepRunner } from "../support/papers.ts";
import { written } from "../support/sections.ts";
import { expectWithin, only, tableOf } from "../support/tables.ts";

const shipped = linkedColonies.settings;
const TABLE_5 = "paper's Table 5";
const table5 = shipped.cases.find(({ name }) => name === TABLE_5).fixed;
const INPUTS = "plaganyi2007/table1b_model_inputs.csv";
const PREY = "plaganyi2007/table4_pelagic_biomass.csv";

const runWith = (changes, files) =>
  stepRunner({ settings: { metapopulation: { trend: undefined, ...changes } }, files })(linkedColonies);
/** One case, at the estimates of Table 5 unless it says otherwise. */
const runCase = (chosen, changes, files) =>
  runWith({ cases: [{ name: "mine", fixed: table5, ...chosen }], ...changes }, files);
const withArea = (name, changes) => ({
  areas: shipped.areas.map((it) => (it.name === name ? { ...it, ...changes } : it)),
});
const textOf = async ({ value }) => JSON.stringify(await written(metapopulationSection, { metapopulation: value }));

describe("the shipped cases", () => {
  const run = stepRunner();
  let result = {};
  beforeAll(async () => {
    result = await run(linkedColonies);
  });
  const estimate = (name, parameter) => only(tableOf(result, "parameters.csv"), { case: name, parameter });
  const component = (name, wanted) => only(tableOf(result, "components.csv"), { case: name, component: wanted }).value;

  test("all converge, without warnings", () => {
    expect(result.warnings).toEqual([]);
    expect(new Set(tableOf(result, "cases.csv").map((row) => row.converged))).toEqual(new Set(["true"]));
  });

  test.each([
    ["robben_dassen_moulters", -26.5384, -31.61, -30.853],
    ["robben_dassen_breeders", -27.9355, -27.924, -27.319],
    ["dyer_moulters", -10.1865, -10.166, -9.997],
    ["dyer_breeders", -2.4942, -13.644, -14.621],
    ["boulders_breeders", 6.3877, 6.191, 6.358],
    ["algoa_bay_breeders", -2.4427, -4.398, -4.576],
    ["robben_dassen_juvenile_share", -35.4264, -35.774, -41.75],
    ["dyer_juvenile_share", -13.4685, -13.788, -11.222],
    ["total", -112.1045, -131.1115, -133.9783],
  ])("the component %s, at Table 5 and in both refits", (name, printed, held, free) => {
    expectWithin(component(TABLE_5, name), printed, 5e-5);
    expectWithin(component("refit, S held", name), held, 1e-3);
    expectWithin(component("refit", name), free, 1e-3);
  });

  test.each([
    ["adult_survival", 0.91, 0.8649],
    ["survival_multiplier", 0.6803, 0.6879],
    ["juvenile_survival", 0.6934, 1],
    ["emigration_dyer", 0.8905, 0.7413],
    ["share_dyer_to_boulders", 0.2327, 0.2096],
    ["emigration_algoa_bay", 0.7053, 0.6001],
    ["initial_robben_dassen", 10_910, 11_910],
    ["initial_dyer", 6004, 6998],
    ["initial_algoa_bay", 19_263, 23_562],
    ["q_robben_dassen", 0.6625, 0.6403],
    ["q_dyer", 0.8825, 0.8318],
  ])("the refitted %s", (name, held, free) => {
    const tolerance = held > 1 ? 0.5 : 5e-5;
    expectWithin(estimate("refit, S held", name).estimate, held, tolerance);
    expectWithin(estimate("refit", name).estimate, free, tolerance);
  });

  test("a parameter on its bound, and what only held ones decide, have no standard error", () => {
    expect(estimate("refit", "juvenile_survival")).toMatchObject({ at_bound: "true", se: "" });
    expect(estimate(TABLE_5, "q_dyer").se).toBe("");
    expectWithin(estimate(TABLE_5, "q_dyer").estimate, 0.5574, 5e-5);
    expectWithin(estimate(TABLE_5, "q_robben_dassen").estimate, 0.6865, 5e-5);
  });

  test.each([
    [1995, [11_317.13, 5847.08, 435.08, 18_694.14]],
    [2007, [12_999.3, 2533.25, 2363.25, 15_096.52]],
    [2012, [3314.32, 1769.78, 3546.8, 19_750.43]],
  ])("breeders in %i", (year, expected) => {
    const annual = tableOf(result, "annual.csv");
    for (const [i, area] of ["robben_dassen", "dyer", "boulders", "algoa_bay"].entries()) {
      const row = only(annual, { case: TABLE_5, area, year });
      expectWithin(row.breeders, expected[i], 0.005, area);
      expect(row.projected).toBe(String(year > 2007));
    }
  });

  test("the reduced models", () => {
    expectWithin(component("alone", "total"), -98.0666, 5e-5);
    expectWithin(estimate("alone", "adult_survival").estimate, 0.9625, 5e-5);
    expectWithin(estimate("alone", "reduced_adult_survival").estimate, 0.644, 5e-5);
    expectWithin(component("west", "total"), -124.1764, 5e-5);
    expectWithin(estimate("west", "adult_survival").estimate, 0.9262, 5e-5);
    for (const name of ["alone", "west"]) expect(estimate(name, "juvenile_survival").estimate).toBe("1");
  });

  test("the report says that Table 5 is not reproduced, beside the conclusion that holds", async () => {
    const text = await textOf(result);
    expect(text).toContain("“Paper's Table 5” is not reproduced: 6 of its 8");
    expect(text).toMatch(
      /were 2\.35 times those in 1989\. The case “No movement”[^“]+gives 1\.00\. The case “Dyer movement”[^“]+gives 1\.85\./,
    );
    expect(text).toMatch(
      /main conclusion holds\. [^“]+“No movement, most chicks” has the same survival and no immigrants, and gives 2\.35\./,
    );
    expect(text.match(/has the same survival/g)).toHaveLength(1);
    for (const title of ["Starting females, Algoa Bay", "Emigrants' share, Dyer to Boulders", "−ln L, Dyer breeders"])
      expect(text).toContain(title);
    const trend = { ...result.value.trend, contrast: ["no movement, most chicks"] };
    expect(await textOf({ value: { ...result.value, trend } })).not.toContain("main conclusion holds");
  });

  test("values for the printed cells", async () => {
    const cells = cellsOf(await run(cells2007));
    // The first four are the prototype's. The rest are arithmetic on the paper's tables.
    const expected = {
      moulter_rise_without_movement: 1.004,
      share_of_rise_with_dyer_movement: 1.854 / 2.355,
      share_of_rise_at_maximum_fledging: 2.351 / 2.355,
      nll_dyer_prop: -13.4685,
      nll_total_from_printed_components: -125.091,
      steepness: 1.15 / (5 * 1.15 - 4),
      mean_chicks_per_pair_1989_2005: 0.646,
      year_of_dassen_moult_value_used_for_1989_to_1994: 1995,
      dyer_juvenile_proportion_2007: 180 / 3124,
      adult_survival_average: 0.808,
      juvenile_survival_average: 0.425,
    };
    for (const [name, value] of Object.entries(expected)) expectWithin(cells[name]?.value, value, 5e-4, name);
    expect(Object.values(cells).filter(({ unproven }) => unproven)).toEqual([]);
  });
});

describe("the paper's options", () => {
  const prey = { fledging: "prey", fixed: { ...table5, fledging_alpha: 1.15 } };
  const effects = Object.fromEntries(
    range(1987, 2007).map((year) => [`survival_effect_${year}`, year === 2000 ? 0.1 : 0]),
  );

  test.each([
    ["maximum fledging", { fledging: "maximum" }, -51.521],
    ["fledging from prey", prey, -101.946],
    ["fledging fitted to chicks", { ...prey, fitFledging: { area: "robben_dassen", without: [2000] } }, -108.16],
    ["breeding below median prey", { breeding: "median" }, -58.053],
    ["breeding in proportion to prey", { breeding: "linear" }, 33.904],
    ["a threshold of 1, which is the same", { breeding: "threshold", fixed: { ...table5, prey_threshold: 1 } }, 33.904],
    ["maturity from prey", { maturityFromPrey: { ages: [3, 4], most: 0.9 } }, -113.151],
    ["a yearly survival effect", { survivalSd: 0.1, fixed: { ...table5, ...effects } }, -111.613],
  ])("%s", async (_, chosen, total) => {
    expectWithin((await runCase(chosen)).value.cases[0].objective, total, 5e-4);
  });

  test("estimated yearly effects improve on none, and stay out of the projection", async () => {
    const [fit] = (await runCase({ survivalSd: 0.1 })).value.cases;
    expect(fit.verdict.converged).toBe(true);
    expect(fit.objective).toBeLessThan(-112.2);
    expect(fit.years.find(({ area, year }) => area === "dyer" && year === 2010).adultSurvival).toBe(0.91);
  });

  test("the data do not determine the prey threshold, and every table says so", async () => {
    const result = await runCase({ breeding: "threshold", figure: "Mine" });
    expect(result.warnings.join()).toMatch(/"mine" did not converge.*prey_threshold/);
    for (const name of Object.keys(result.files)) expect(tableOf(result, name)[0].converged).toBe("false");
    expect(await textOf(result)).toContain("The fit did not converge: “Mine”");
  });

  test("noise on fledging has the given spread and a mean of one, and is labelled simulated", async () => {
    const result = await runCase({ fledging: "maximum", fledgingSd: 0.3 }, { projectionYears: 100 });
    const logs = result.value.cases[0].years.map(({ chicksPerPair }) => Math.log(chicksPerPair / 1.04));
    const mean = logs.reduce((a, b) => a + b) / logs.length;
    // Three standard errors of about 480 draws.
    expectWithin(mean, -(0.3 ** 2) / 2, 0.041);
    expectWithin(Math.sqrt(logs.reduce((a, b) => a + (b - mean) ** 2, 0) / logs.length), 0.3, 0.03);
    expect(tableOf(result, "annual.csv")[0].origin).toBe("simulated");
    expect(await textOf(result)).toContain("Rests on simulated input");
  });
});

test("movement neither makes nor loses birds, whichever areas have started", async () => {
  const share = fc.integer({ min: 0, max: 100 }).map((it) => it / 100);
  const movements = [
    { name: "a", from: "algoa_bay", to: ["dyer", "boulders", "robben_dassen"] },
    { name: "b", from: "algoa_bay", to: ["dyer"], years: { from: 1988, to: 1995 } },
  ];
  const { emigration_dyer, share_dyer_to_boulders, emigration_algoa_bay, ...rest } = table5;
  const property = fc.asyncProperty(share, share, share, share, async (a, b, toDyer, toBoulders) => {
    const fixed = {
      ...rest,
      emigration_a: a,
      emigration_b: b,
      share_a_to_dyer: toDyer,
      share_a_to_boulders: toBoulders,
    };
    const { years } = (await runCase({ fixed }, { movements })).value.cases[0];
    const at = (area, year) => years.find((it) => it.area === area && it.year === year);
    for (const year of [1988, 1992, 2000]) {
      const now = years.filter((it) => it.year === year);
      expectWithin(
        now.reduce((sum, it) => sum + it.immigrants - it.emigrants, 0),
        0,
        1e-8,
      );
      const staying = (1 - a) * (year === 1992 ? 1 - b : 1);
      expectWithin(at("algoa_bay", year + 1).females[2], at("algoa_bay", year).females[1] * 0.91 * staying, 1e-8);
    }
    expectWithin(at("boulders", 1988).immigrants, at("algoa_bay", 1988).emigrants * toBoulders, 1e-8);
  });
  await fc.assert(property, { seed: 2007, numRuns: 12 });
});

test("a spill and a fall in survival can be put in the projection", async () => {
  const spills = [{ year: 2009, femalesKilled: 500, youngSurviving: 0.5 }];
  const chosen = {
    areas: ["robben_dassen"],
    fixed: { adult_survival: 0.9, juvenile_survival: 0.7, survival_multiplier: 0.5, initial_robben_dassen: 9000 },
  };
  const yearsOf = async (changes) =>
    (await runCase(chosen, withArea("robben_dassen", { survivalFallsIn: 2011, ...changes }))).value.cases[0].years;
  const [clean, oiled] = [await yearsOf({ spills: [] }), await yearsOf({ spills })];
  const [without, after] = [clean, oiled].map((years) => years.find(({ year }) => year === 2010).females);
  expectWithin(after[1] / without[1], 0.5, 1e-12);
  expectWithin(
    [2, 3, 4].reduce((lost, age) => lost + without[age] - after[age], 0),
    500,
    1e-8,
  );
  expect(clean.filter(({ adultSurvival }) => adultSurvival === 0.45).map(({ year }) => year)).toEqual([2011, 2012]);
});

test("later rows move a case that has no last year, and no other", async () => {
  const chosen = { fledging: "prey", breeding: "median", fixed: { ...table5, fledging_alpha: 1.15 } };
  const cases = [
    { ...chosen, name: "paper", lastYear: 2007 },
    { ...chosen, name: "now" },
  ];
  const later = (prey) => ({
    [INPUTS]: `${rawText(INPUTS)}2008,5000,1000,9000,1500,900,5000,1.5,\n`,
    [PREY]: `${rawText(PREY)}${prey.map((year) => `${year},1,1,1,1,1,1,1,1\n`).join("")}`,
  });
  const [before] = (await runWith({ cases })).value.cases;
  const [paper, now] = (await runWith({ cases }, later([]))).value.cases;
  expect(paper).toEqual(before);
  expect(now.years.at(-1).year).toBe(2013);
  await expect(runWith({ cases }, later([2008]))).rejects.toThrow('Case "now": "anchovy_a_e" has no value for 2007.');
});

describe("mistakes in the settings", () => {
  test.each([
    [{ fixed: { adult_survivl: 0.9 } }, {}, /"mine": It has no parameter adult_survivl\. Use one of: adult_survival/],
    [{ fixed: { adult_survival: 91 } }, {}, /adult_survival is 91\. Give it from 0.01 to 0.999/],
    [{ areas: ["dyre"] }, {}, /there is no area \\"dyre\\"/],
    [{ lastYear: 2001 }, {}, /"dyer_female_moulters" has fewer than 3 values from 1990 to 2001/],
    [{ printed: { dyer: 1 } }, {}, /has no component dyer/],
    [{ fitFledging: { area: "dyer" } }, {}, /fitFledging needs fledging/],
    [{}, withArea("dyer", { breeders: "dyer_pairs" }), /No table gives the series "dyer_pairs".*dyer_breeding_pairs/],
    [{}, withArea("dyer", { breeders: "dyer_juvenile_proportion" }), /read as a proportion, but is used as a count/],
    [{ breeding: "linear" }, withArea("dyer", { prey: undefined }), /dyer has none/],
    [{}, withArea("dyer", { spills: [{ year: 1980, femalesKilled: 1 }] }), /a spill is before/],
    [{}, { movements: [{ name: "x", from: "dyer", to: ["stony"] }] }, /there is no area \\"stony\\"/],
    [{}, { trend: { area: "dyer", from: 1995, to: 2003 } }, /must start and end in years with moult counts/],
  ])("%j is refused", async (chosen, changes, message) => {
    await expect(runCase(chosen, changes)).rejects.toThrow(message);
  });

  test("counts and areas that no fit uses are named", async () => {
    const early = await runCase({}, withArea("dyer", { firstYear: 1993 }));
    expect(early.warnings).toEqual(['"dyer_breeding_pairs" in 1990-1992 is left out, since dyer starts in 1993.']);
    const areas = [...shipped.areas, { name: "stony", firstYear: 1990, chicksPerPair: "robben_chicks_per_pair" }];
    const unused = await runCase({ areas: shipped.areas.map(({ name }) => name) }, { areas });
    expect(unused.warnings.join()).toContain("No case includes the area stony");
  });
});
