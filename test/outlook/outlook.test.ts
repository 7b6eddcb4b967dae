import { describe, expect, test } from "vitest";
import { closureProjections, forecastCheck, forecastCheckSection, outlook, outlookBrief } from "../../stages/index.ts";
import { certainFit, effectsOf } from "../support/outlook.ts";
import { runStage } from "../support/stages.ts";
import { only, tableOf } from "../support/tables.ts";

const rate = (colony, year, mean, more = {}) => ({
  ...{ parameter: "phi_ad", colony, year, mean, q5: mean - 0.05, q95: mean + 0.05, flag: "" },
  ...more,
});
const average = (colony, mean) => ({ ...rate(colony, null, mean), years: [2012, 2013] });
const survival = {
  colonies: ["Bird", "Dyer"],
  rates: [
    rate("Bird", 2012, 0.1),
    rate("Dyer", 2012, 0.2, { parameter: "phi_jv" }),
    rate("Dyer", 2012, 0.7),
    rate("Dyer", 2013, 0.5),
    rate("Dyer", 2014, 0.99, { flag: "confounded" }),
  ],
  averages: [average(null, 0.65), average("Bird", 0.7), average("Dyer", 0.6)],
  converged: true,
};

describe("the check of a forecast", () => {
  const counts = [80, 90, null, 110, 250, 120];
  const years = counts.flatMap((counted, i) => [
    { series: "pairs", year: 2012 + i, median: 100, q5: 50, q95: 200, counted, preySurveyed: i < 2 },
    { series: "survival", year: 2012 + i, median: 0.8, q5: 0.6, q95: 0.9, counted: null, preySurveyed: i < 2 },
  ]);
  const forecast = { colony: "Dyer", lastFitted: 2011, years, converged: true };

  test("finds the misses, the worst year and the run of errors on one side, from this colony's unflagged adults", async () => {
    const result = await runStage(forecastCheck, { forecast, survival });
    expect(result.value.scores).toMatchObject([
      { checked: 5, outside: [2016], meanObserved: 130, worst: { year: 2016 }, finalRun: { from: 2015, side: "low" } },
      { checked: 2, outside: [2013], meanObserved: 0.6, finalRun: null },
    ]);
    expect(only(tableOf(result, "check.csv"), { series: "survival", year: 2014 })).toMatchObject({ inside: "" });
    const { value } = await runStage(forecastCheckSection, { check: result.value });
    expect(value.title).toBe("How the 2012 forecast did");
    expect(value.finding.text).toMatch(
      /held 4 of the 5 later counts of pairs, and missed 2016. From 2015 on.* too low/,
    );
    expect(value.blocks[0].text).toMatch(/surveys of 2012-2013, which nobody could have known/);
  });

  test("refuses survival from other colonies, and says when there is nothing to check", async () => {
    await expect(runStage(forecastCheck, { forecast: { ...forecast, colony: "Robben" }, survival })).rejects.toThrow(
      /measured at Bird, Dyer/,
    );
    const unseen = { ...forecast, years: years.map((it) => ({ ...it, counted: null })) };
    expect((await runStage(forecastCheck, { forecast: unseen })).warnings[0]).toMatch(/Nothing has been observed/);
  });
});

describe("the three answers", async () => {
  const change = { estimate: -60.2, lower: -70, upper: -45 };
  const total = [{ year: 2023, estimate: 9, lower: 8, upper: 10, projected: false }];
  const trends = { unit: "nests", fits: [{ change, from: 1994, to: 2023, lastYear: 2023, colonyCount: 3, total }] };
  const fit = certainFit();
  const settings = { response: "chick_survival", years: [2035], trajectories: 200 };
  const closure = (await runStage(closureProjections, { fit, effects: effectsOf({ se: 0, pooled: -0.06 }) }, settings))
    .value;
  const limitsOf = async (inputs) =>
    JSON.stringify((await runStage(outlookBrief, { trends, survival, closure, fit, ...inputs })).value.blocks.at(-1));

  test("are whole sentences, with the right sign", async () => {
    expect((await runStage(outlook, { trends, survival, closure })).files["answer.txt"].split("\n")).toEqual([
      "At 3 colonies, nests fell by 60% from 1994 to 2023 (95% interval: 45% to 70%).",
      "Adult survival averaged 0.65 a year from 2012 to 2014 (90% interval: 0.60 to 0.70); it was 0.70 at Bird and 0.60 at Dyer.",
      expect.stringMatching(/^Closing the water round Dyer from 2024 would give \d+% fewer pairs in 2035/),
      "",
    ]);
  });

  test("give no number from a fit that did not converge, and own up to simulated input", async () => {
    const inputs = { trends, survival: { ...survival, converged: false }, closure: { ...closure, converged: false } };
    const [label, , ...rest] = (await runStage(outlook, inputs, {}, "simulated")).value.trim().split("\n");
    expect(label).toMatch(/simulated/);
    expect(rest).toEqual(Array(2).fill(expect.stringMatching(/^\D*did not converge\D*$/)));
    const { blocks } = (await runStage(outlookBrief, { ...inputs, fit })).value;
    expect(blocks[0]).toMatchObject({ answers: [{ value: "−60%" }], cautions: ["The fit did not converge"] });
  });

  test("come with limits that follow the data", async () => {
    const limits = await limitsOf({});
    for (const said of ["sardine surveys here end in 2022", "about 30 females", "4 to 120", "Only chick survival"])
      expect(limits).toContain(said);
    const years = fit.data.years.map((it) => ({ ...it, prey: 1 }));
    expect(await limitsOf({ fit: { ...fit, data: { ...fit.data, years }, summaries: [] } })).not.toMatch(
      /end in|gain of/,
    );
  });
});
