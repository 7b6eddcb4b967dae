// Expected values: TMB, on the thesis's tables with the simulated tags of the fixtures.
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { populationModel } from "../../src/ecology/population/model.ts";
import { declareParameters } from "../../src/ecology/population/parameters.ts";
import { CompiledModel } from "../../src/numerics/model/compiled-model.ts";
import * as stages from "../../stages/index.ts";
import { defaultBounds, structure } from "../../stages/population/settings.ts";
import { referenceSources, sardine, yearGroups } from "../support/robben.ts";
import { runStage } from "../support/stages.ts";
import { expectRelative, expectWithin, only, reference } from "../support/tables.ts";

const sources = await referenceSources();
const assemble = (changed = {}, settings = {}) =>
  runStage(stages.modelData, { ...sources, ...changed }, { sardine, ...settings });
const data = (await assemble()).value;
const fit = (settings = {}, from = data) =>
  runStage(stages.fitMode, { data: from }, { structure: yearGroups, ...settings });

test("the objective, its gradient and the annual states match TMB at an arbitrary point", () => {
  const point = reference("point-gradient.csv");
  const start = Object.fromEntries(point.map(({ parameter, value }) => [parameter, Number(value)]));
  const unpenalised = structure.parse({ ...yearGroups, centringWeight: 0 });
  const parameters = declareParameters(data, unpenalised, { bounds: defaultBounds, start, fixed: {} });
  expect(parameters.map(({ name }) => name)).toEqual(point.map(({ parameter }) => parameter));

  const model = new CompiledModel(populationModel(data, unpenalised, parameters));
  const gradient = new Float64Array(point.length);
  const total = model.gradient(model.start, gradient);
  for (const [i, row] of point.entries()) expectRelative(gradient[i], row.gradient, 1e-8, row.parameter);
  const { components, states } = model.evaluate(model.start);
  for (const { component, value } of reference("point-components.csv")) {
    expectRelative({ ...components, total }[component], value, 1e-8, component);
  }
  for (const [i, row] of reference("point-annual.csv").entries()) {
    const state = {
      ...states[i],
      survival: Math.exp(states[i].logSurvival),
      juvenile_proportion: states[i].juvenileProportion,
    };
    for (const column of Object.keys(row).slice(1)) expectRelative(state[column], row[column], 1e-8, column);
  }
});

describe("the mode", () => {
  test.each([
    ["the ordinary starting values", {}],
    [
      "distant starting values",
      { ln_n0: 8, lambda: 0.1, alpha: 0.3, beta: 0.35, gamma: 0.5, delta: 0.3, ln_immigration: 2, resighting: 0.7 },
    ],
  ])("matches TMB's from %s", async (_, start) => {
    const { files, warnings } = await fit({ start });
    const table = (name) => parse(files[name], { columns: true });
    for (const { component, value } of reference("mode-components.csv")) {
      expectWithin(only(table("components.csv"), { component, converged: true }).value, value, 0.01, component);
    }
    for (const { year, survival } of reference("mode-annual.csv")) {
      expectWithin(only(table("annual.csv"), { year }).survival, survival, 0.002, year);
    }
    for (const { parameter, estimate } of reference("mode-parameters.csv")) {
      const row = only(table("parameters.csv"), { parameter });
      expectWithin(row.estimate, estimate, 0.002, parameter);
      expect(row.se === "", parameter).toBe(row.at_bound === "true" || row.fixed === "true");
    }
    expect(warnings).toEqual([
      expect.stringMatching(
        /bound.*sigma_add = 0, beta = 1, ln_immigration_3 = -4, transience_5 = 0, transience_6 = 0/,
      ),
    ]);
  });

  test("has standard errors that agree with the curvature of a profile", async () => {
    const { parameters, objective } = (await fit()).value;
    const { estimate, se } = parameters.find(({ name }) => name === "lambda");
    const rise = async (step) => (await fit({ fixed: { lambda: estimate + step * se } })).value.objective - objective;
    expectWithin(((await rise(0.1)) + (await rise(-0.1))) / 0.1 ** 2, 1, 0.01);
  });

  test("warns without tags", async () => {
    expect((await fit({}, { ...data, tags: null })).warnings[0]).toMatch(/confounded with immigration/);
    expect((await fit({ structure: {} }, { ...data, tags: null })).warnings.join()).toMatch(/no tag data/);
  });

  test("refuses a parameter that does not exist, and a spill that kills more birds than there are", async () => {
    await expect(fit({ start: { lamda: 0.2 } })).rejects.toThrow(/no parameter lamda/);
    const spills = [{ ...sources.spills[0], femalesKilled: 1e6 }];
    await expect(fit({}, (await assemble({ spills })).value)).rejects.toThrow(/oil spill/);
  });

  test("holds re-sighting at zero on an occasion without effort, and still converges", async () => {
    const idle = sources.histories.histories.map(({ history, count }) => ({
      history: `${history.slice(0, 16)}0${history.slice(17)}`,
      count,
    }));
    const gappy = await assemble({ histories: { ...sources.histories, histories: idle } });
    expect(gappy.warnings).toEqual([expect.stringMatching(/No bird was re-sighted in 2005/)]);
    const { parameters, verdict } = (await fit({}, gappy.value)).value;
    expect(verdict.converged).toBe(true);
    expect(parameters.find(({ name }) => name === "resighting_2005")).toMatchObject({ estimate: 0, fixed: true });
  });
});

describe("data that arrive unevenly", () => {
  test("a season or survey missing inside the series ends it, with a warning that says how to go on", async () => {
    const series = { ...sources.series, seasons: sources.series.seasons.filter(({ season }) => season !== 1995) };
    const { value, warnings } = await assemble({ series });
    expect(value.years.at(-1).year).toBe(1994);
    expect(warnings[0]).toMatch(/ends in 1994: season 1995\/1996 .* missing.*Add its counts.*firstYear: 1996/);
    const indices = sources.indices.filter(({ year }) => year !== 1995);
    expect((await assemble({ indices })).warnings[0]).toMatch(/november survey of 1995 is missing.*Add its strata/);
    expect((await assemble({ series }, { firstYear: 1996 })).value.years[0].year).toBe(1996);
  });

  test("seasons after the last survey, and tag occasions after the year that follows it, are left out and named", async () => {
    const { value, warnings } = await assemble({ indices: sources.indices.filter(({ year }) => year <= 2007) });
    expect(value.years.at(-1).year).toBe(2007);
    expect(value.tags.firstYear + value.tags.firstReleases.length).toBe(2008);
    expect(warnings.join("\n")).toMatch(
      /2008\/2009 is left out[\s\S]*2011\/2012 is left out[\s\S]*tag records of 2009-2010 are left out/,
    );
  });
});
