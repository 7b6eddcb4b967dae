// What the advice says and refuses to say. The chains are far too short to be right: test/further checks the numbers.
import { describe, expect, test } from "vitest";
import { analyse } from "../../src/engine/analyse.ts";
import * as stages from "../../stages/index.ts";
import { advise, omp13, robbenData, robbenInputs, structure } from "../support/colony.ts";
import { modeOf, sardine } from "../support/robben.ts";
import { placed, readerSees, written } from "../support/sections.ts";
import { only, tableOf } from "../support/tables.ts";

const short = { chains: 2, warmup: 100, draws: 40, thin: 1 };
const anything = { limits: { rhat: 9, ess: 1, divergent: 1 } };
const inputs = await robbenInputs();
const { indices } = inputs;
const data = await robbenData();
const fit = await analyse(stages.fitPopulation, { data }, { structure, ...short, ...anything });

async function briefOf({ advice, projections }) {
  const brief = await written(stages.adviceBrief, { advice: advice.value, projections: projections.value });
  return readerSees({ brief: placed(brief) });
}

test("the fishing ratios lead, and the changes in numbers follow as fragile", async () => {
  const { advice, projections } = await advise(fit, indices);
  const rows = tableOf(advice, "headlines.csv");
  const leading = rows.filter(({ lead }) => lead === "true");
  expect(leading.map(({ quantity }) => quantity)).toEqual(["fishing_ratio_1984-1998", "fishing_ratio_1999-2012"]);
  for (const { distribution, estimate, caveats } of leading) {
    const projected = only(tableOf(projections, "ratios.csv"), { distribution, rule: "omp-13" });
    expect(estimate).toBe(projected.ratio_to_no_fishing);
    expect(advice.files["answer.txt"]).toContain(`${Math.round(100 * (1 - estimate))}% fewer`);
    expect(caveats).toContain("changes in numbers, which are fragile");
  }
  expect(advice.files["answer.txt"]).toContain("at Robben in 2022");
});

test("a user's trajectories take the sardine model's place, and equal ones give a ratio of exactly 1", async () => {
  const rows = ["same", "none"].flatMap((rule) =>
    Array.from({ length: 50 }, (_, i) => [rule, i % 5, 2013 + Math.floor(i / 5), 400_000 + 9000 * i].join()),
  );
  const file = { path: "futures.csv", bytes: Buffer.from(["scenario,draw,year,tonnes", ...rows].join("\n")) };
  const { advice } = await advise(fit, indices, {
    trajectories: await analyse(stages.readSardineTrajectories, { file }),
  });
  expect(advice.value.headlines[0]).toMatchObject({ estimate: 1, basis: { rule: "same", sardineSource: "file" } });
});

describe("no confident nonsense", () => {
  test("a fit that did not converge gives no answer, in the terminal or the report", async () => {
    const unconverged = await analyse(stages.fitPopulation, { data }, { structure, ...short });
    const advised = await advise(unconverged, indices);
    expect(advised.advice.files).not.toHaveProperty(["answer.txt"]);
    expect(advised.advice.warnings).toEqual([expect.stringContaining("did not converge, so there is no advice")]);
    for (const row of tableOf(advised.advice, "headlines.csv")) expect(row.converged).toBe("false");
    expect(await briefOf(advised)).toContain("gives no answer");
    expect(await briefOf(advised)).not.toMatch(/\d% (fewer|more)/);
    const { finding } = await written(stages.populationSection, { fit: unconverged.value });
    expect(finding.text).toMatch(/^The fit did not converge/);
  });

  test("chains on the default thinning get one longer try, and chains whose thinning is set do not", async () => {
    const brief = { chains: 1, warmup: 100, draws: 20 };
    const transitions = async (settings) =>
      (await analyse(stages.fitPopulation, { data }, { ...brief, ...settings })).value.chains[0].transitions;
    expect([await transitions({}), await transitions({ thin: 3 }), await transitions(anything)]).toEqual([180, 60, 60]);
  });

  test("pairs with a prey index from 0 to 1, fished as if it were tonnes, give no ratio", async () => {
    const most = Math.max(...indices.value.map(({ tonnes }) => tonnes));
    const scaled = { value: indices.value.map((row) => ({ ...row, tonnes: row.tonnes / most })) };
    const pairs = { value: inputs.pairs.value.map((row) => ({ ...row, colony: "Dassen" })) };
    const dassen = await analyse(stages.populationData, { pairs, indices: scaled }, { sardine, firstYear: 2000 });
    const advised = await advise(
      await analyse(stages.fitPopulation, { data: dassen }, { ...short, ...anything }),
      scaled,
    );
    expect(advised.futures.warnings).toEqual([
      expect.stringMatching(/capacity is 1,860,000 tonnes, but the surveys average 0\.\d+ tonnes/),
    ]);
    expect(advised.advice.files["answer.txt"]).toMatch(/^These data give no advice.*the projections mean nothing/);
    expect(advised.advice.value.headlines.filter(({ estimate }) => !Number.isNaN(estimate))).toEqual([]);
    expect(await briefOf(advised)).toContain("mean nothing");
    expect(await briefOf(advised)).not.toContain("1.00");
  });

  test("a rule that never opens the fishery is said to compare nothing", async () => {
    const { advice } = await advise(fit, indices, { rules: [{ name: "shut", tac: () => 0 }] });
    expect(advice.files["answer.txt"]).toMatch(/no advice.*closes the fishery in 100.0% of years/);
  });

  test("spread_shift is the move to a refit with constant spread, and only a fit that can be refitted has one", async () => {
    const thesis = (
      await analyse(stages.modelData, { series: inputs.series, indices, spills: inputs.spills }, { sardine })
    ).value;
    const [mode, constant] = [await modeOf(thesis), await modeOf(thesis, { mortalitySpread: "constant" })];
    const laplace = { ...mode, components: [...mode.components, { component: "laplace", value: 0 }] };
    const fits = { mode: { value: mode }, constant: { value: constant }, laplace: { value: laplace } };
    const { futures } = await advise(fit, indices, { rules: [omp13] });
    const projections = await analyse(stages.projections, { fits, futures });
    const { value } = await analyse(stages.advice, { projections, fits, futures }, { beside: ["constant", "laplace"] });
    const estimate = (name) => value.headlines.find(({ quantity }) => quantity === `${name}_1984-1998`)?.estimate;
    expect(estimate("spread_shift")).toBeCloseTo(estimate("constant_fishing_ratio") - estimate("fishing_ratio"), 3);
    expect(Math.abs(estimate("spread_shift"))).toBeGreaterThan(0.005);
    expect(estimate("laplace_spread_shift")).toBeUndefined();
  });

  test("a fit that was projected under other rules is named, and not passed over", async () => {
    const { projections } = await advise(fit, indices, { rules: [{ ...omp13, name: "older" }] });
    const { advice } = await advise(fit, indices, { beside: { earlier: projections } });
    expect(advice.warnings).toContainEqual(
      expect.stringContaining('"earlier" was not projected under the rule omp-13'),
    );
  });
});

test("the report writes out only the equations and series that a fit has", async () => {
  const pairsOnly = await analyse(stages.populationData, { pairs: inputs.pairs }, { firstYear: 2000 });
  const lone = await analyse(stages.fitPopulation, { data: pairsOnly }, { ...short, ...anything });
  const [whole, part] = await Promise.all(
    [fit, lone].map(({ value }) => written(stages.populationSection, { fit: value })),
  );
  expect(readerSees({ sections: [placed(whole)] })).toMatch(/adult survival is 0\.\d\d .*moulting adults/);
  expect(readerSees({ sections: [placed(part)] })).toContain("With no prey index");
  expect(readerSees({ sections: [placed(part)] })).not.toMatch(/moulting adults|adult survival is/);
});

test("refits and calibrations that did not converge are marked, and simulated colonies say so", async () => {
  const { futures } = await advise(fit, indices);
  const cases = [{ name: "no link", priors: { alpha: { sd: 1e-4 }, beta: { sd: 1e-4 } }, mortalityCurve: "power" }];
  const refits = await analyse(stages.populationRefits, { fit, futures }, { ...short, chains: 1, cases });
  const [{ fishing_ratio, converged }] = tableOf(refits, "refits.csv");
  // With alpha and beta held equal, fishing costs nothing.
  expect([Number(fishing_ratio), converged]).toEqual([expect.closeTo(1, 2), "false"]);
  const calibration = await analyse(stages.populationCalibration, { fit }, { ...short, chains: 1, colonies: 1 });
  expect(calibration).toMatchObject({ origin: "simulated", summary: "0 of 0 90% intervals hold the truth" });
  expect(calibration.warnings).toEqual([expect.stringContaining("1 of the 1 fits did not converge")]);
});
