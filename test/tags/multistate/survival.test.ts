// All birds here are simulated.
import { expect, test } from "vitest";
import { mean } from "../../../src/numerics/summaries.ts";
import { multistateSurvival } from "../../../stages/tags/multistate/multistate-survival.ts";
import { multistateSection } from "../../../stages/tags/multistate/sections/multistate-section.ts";
import { runStage } from "../../support/stages.ts";
import { demersus, Study } from "../../support/study.ts";
import { expectWithin, only, tableOf } from "../../support/tables.ts";
import { BASE, EXTENDED, randomRates, recordsOf, simulatedBirds, tableOfBirds, trueValue } from "./simulated-birds.ts";

const colonies = ["West", "East"];
const rate = randomRates(colonies, "truth");
const simulate = (birds, extensions = BASE) =>
  simulatedBirds({ colonies, years: 6, birds, rate, extensions, seed: "fit" });
const fit = (birds, settings) =>
  runStage(multistateSurvival, { histories: tableOfBirds(colonies, birds) }, { chains: 2, ...settings }, "simulated");
const QUICK = { warmup: 150, draws: 150 };

test.each([
  ["base", BASE],
  ["extended", EXTENDED],
])("the %s model recovers the rates that made the birds", async (_, extensions) => {
  const result = await fit(simulate(12_000, extensions), {
    ...extensions,
    draws: 700,
    limits: { rhat: 1.03, ess: 100 },
  });
  const { rates, averages, converged } = result.value;
  expect([converged, result.warnings]).toEqual([true, []]);
  const errors = rates.filter(({ flag }) => !flag).map((it) => (it.mean - trueValue(rate, colonies, it)) / it.sd);
  expect(errors.length).toBeGreaterThan(0.7 * rates.length);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(3.6);
  expectWithin(mean(errors.map((error) => error ** 2)), 1, 0.6);

  const yearly = rates.filter((it) => it.parameter === "phi_ad" && it.colony === "East" && it.year < 2014);
  const average = averages.find((it) => it.parameter === "phi_ad" && it.colony === "East");
  expect(average.years).toEqual([2010, 2011, 2012, 2013]);
  expectWithin(average.mean, mean(yearly.map((it) => it.mean)), 1e-9);
  const headline = only(tableOf(result, "headlines.csv"), { quantity: "mean_phi_ad" });
  expectWithin(headline.estimate, averages[0].mean, 0);
  expect(headline).toMatchObject({ lead: String(extensions === BASE), origin: "simulated", last_year: "2013" });
});

test("rates that the data cannot speak for are flagged", async () => {
  // No chicks are marked at West in 2011 and only one in 2012, and nobody visits East in 2013.
  const chickAtWest = ({ markingAge, at }, t) => markingAge === 0 && at.findIndex(Boolean) === t && at[t] === 1;
  const birds = simulate(3000)
    .filter(
      (bird) =>
        !chickAtWest(bird, 1) && !chickAtWest(bird, 2) && !(bird.at.findIndex(Boolean) === 3 && bird.at[3] === 2),
    )
    .map((bird) => ({ ...bird, at: bird.at[3] === 2 ? bird.at.with(3, 0) : bird.at }))
    .concat({ markingAge: 0, handReared: false, at: [0, 0, 1, 0, 0, 0], count: 1 });
  const { rates } = (await fit(birds, { draws: 300 })).value;
  const flags = (name, at) => rates.filter((it) => it.parameter === name && it.colony === at).map((it) => it.flag);
  expect(flags("phi_jv", "West")).toEqual(["", "no birds", "weak", "", "confounded"]);
  expect(flags("phi_ad", "East")).toEqual(["", "", "confounded", "confounded", "confounded"]);
  expect(flags("p_ad", "West")).toEqual(["", "", "", "", "confounded"]);
});

test("a posterior that did not converge says so in its tables and its section", async () => {
  const result = await fit(simulate(500), { ...QUICK, keepDraws: true });
  expect(result.warnings).toEqual([expect.stringMatching(/did not converge.*ESS/)]);
  for (const name of ["summary.csv", "averages.csv", "headlines.csv", "draws.csv"])
    expect(new Set(tableOf(result, name).map((row) => row.converged)), name).toEqual(new Set(["false"]));
  const drawn = tableOf(result, "draws.csv").map((row) => Number(row["p_ad[East 2012]"]));
  expectWithin(
    only(tableOf(result, "summary.csv"), { parameter: "p_ad", colony: "East", year: 2012 }).mean,
    mean(drawn),
    1e-9,
  );
  const { finding } = (await runStage(multistateSection, { survival: result.value }, {}, "simulated")).value;
  expect(finding.text).toMatch(/^Among 500 marked birds at West and East, yearly adult survival averaged 0\.[78]/);
  expect(finding.cautions).toEqual(["Rests on simulated input", "The fit did not converge"]);
});

test.each([
  [(birds) => birds.map((it) => ({ ...it, at: it.at.slice(0, 2) })), {}, /only 2010-2011/],
  [(birds) => birds.filter(({ at }) => at.filter(Boolean).length === 1), {}, /No bird was seen after/],
  [(birds) => birds.filter((it) => it.markingAge === 0), { transience: true }, /marked as adults/],
  [(birds) => birds.filter((it) => !it.handReared), { handRearing: true }, /No bird .* is hand-reared/],
])("histories that could only return the priors are refused (%#)", async (edit, settings, message) => {
  await expect(fit(edit(simulate(100)), settings)).rejects.toThrow(message);
});

test("`survival --multistate` prints summary.csv in a pipe, and refuses the other model's flags", () => {
  const birds = simulate(600);
  const { root } = Study.with({
    "birds.csv": recordsOf(birds, colonies),
    "reared.csv": `band,hand_reared\n${birds.map((it, i) => `SIM-${i},${it.handReared ? "yes" : "no"}\n`).join("")}`,
  });
  const survival = (flags) => demersus(["survival", "birds.csv", ...flags.split(" ")], { cwd: root });
  const { stdout, stderr } = survival(
    "--multistate --colonies East --chains 1 --draws 100 --hand-reared reared.csv --months 4-9 --missing -",
  );
  expect(stdout, stderr).toMatch(/^parameter,colony,to,year,mean,sd,q5,q95,rhat,ess_bulk,.*\nphi_jv,East,,2010,0\./);
  expect(stdout).toMatch(/\nhand_reared_ad,,,,.*,simulated\n$/);
  expect(stdout).not.toContain("move_");
  for (const [flags, message] of [
    ["--multistate", "needs the colonies"],
    ["--multistate --colonies East --c-hat 2", "--c-hat does not apply"],
    ["--transience", "--transience needs --multistate"],
  ])
    expect(survival(flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
