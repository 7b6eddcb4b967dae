import { describe, expect, test } from "vitest";
import { centringFor, samplingModel } from "../../src/ecology/population/lead/coordinates.ts";
import { evaluateColony } from "../../src/ecology/population/lead/model.ts";
import { effectsOf, parametersOf } from "../../src/ecology/population/lead/parameters.ts";
import { analyse } from "../../src/engine/analyse.ts";
import { sum } from "../../src/numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../src/numerics/model/compiled-model.ts";
import * as stages from "../../stages/index.ts";
import { problemOf } from "../../stages/population/lead/settings.ts";
import { robbenData, robbenInputs, simulatedInputs, stan, structure } from "../support/colony.ts";
import { expectRelative } from "../support/tables.ts";

const problemFor = (data, settings = {}) => problemOf(data, stages.fitPopulation.definition.settings.parse(settings));
const point = stan("robben-point").map((row) => ({ ...row, name: row.parameter.replace(/^(ln|logit)_/, "") }));
const atPoint = (name) => Number(point.find((row) => row.name === name)?.value ?? 0.3);
const names = (problem) => parametersOf(problem).map(({ name }) => name);

const problem = problemFor((await robbenData()).value, { structure });

describe("at an arbitrary point, beside Stan", () => {
  test("the parameters and each part of the log density are the same", () => {
    expect([...names(problem), ...effectsOf(problem.data)]).toEqual(point.map(({ name }) => name));
    const { components } = evaluateColony(problem, atPoint);
    const ours = { ...components, total: sum(Object.values(components)) };
    for (const row of stan("robben-point-components"))
      expectRelative(-ours[row.component], row.log_density, 1e-9, row.component);
  });

  test("so are the annual values", () => {
    const { states } = evaluateColony(problem, atPoint);
    for (const [i, { year, ...row }] of stan("robben-point-annual").entries()) {
      const { numbers, logSurvival } = states[i];
      const ours = { ...states[i], survival: Math.exp(logSurvival), age_1: numbers[0], older: sum(numbers.slice(1)) };
      for (const name of Object.keys(row)) expectRelative(ours[name], row[name], 1e-9, `${name} ${year}`);
    }
  });

  test("and so is the gradient", () => {
    const parameters = point.map(({ name, value }) => ({ name, start: +value, lower: -Infinity, upper: Infinity }));
    const compiled = new CompiledModel({ parameters, evaluate: (value) => evaluateColony(problem, value) });
    const gradient = new Float64Array(point.length);
    compiled.gradient(compiled.start, gradient);
    for (const [i, row] of point.entries()) expectRelative(-gradient[i], row.gradient, 1e-6, row.name);
  });
});

test("a spill that kills more birds than there are has no density, and the sampler starts clear of it", () => {
  const years = problem.data.years.map((it) =>
    it.year === 2011 ? { ...it, moult: null, spills: [{ femalesKilled: 1e5, chicksKilled: 0, month: 6 }] } : it,
  );
  const oiled = { ...problem, data: { ...problem.data, years } };
  expect(sum(Object.values(evaluateColony(oiled, atPoint).components))).toBe(Infinity);
  const compiled = new CompiledModel(
    samplingModel(
      oiled,
      centringFor(
        oiled.data,
        years.map(() => 0.2),
      ),
    ),
  );
  expect(compiled.value(compiled.start)).toBeLessThan(Infinity);
});

describe("tags", () => {
  const histories = [
    { history: "110", count: 7 },
    { history: "101", count: 3 },
    { history: "100", count: 10 },
  ];
  const withTags = async (occasions) =>
    robbenData({ tags: { band: { value: { occasions, histories } } } }, { tagSeries: { band: { overdispersion: 2 } } });

  test("add the likelihood of their histories over ĉ, and displace published survival in their years", async () => {
    const tagged = problemFor((await withTags([2003, 2004, 2005])).value, { structure });
    expect(tagged.data.years.filter((it) => it.survival).map((it) => it.year)).toEqual([2002, 2005, 2006, 2007]);
    const { components, states } = evaluateColony(tagged, atPoint);
    // Worked by hand, with every tag parameter at logistic(0.3).
    const [a, b] = [15, 16].map((i) => Math.exp(states[i].logSurvival));
    const p = 1 / (1 + Math.exp(-0.3));
    const [second, third] = [(1 - p) * a * p, (1 - p) * a * (1 - p) * b * p];
    const expected = 7 * Math.log(second * (1 - b * p)) + 3 * Math.log(third) + 10 * Math.log(1 - second - third);
    expectRelative(-components.tags, expected / 2, 1e-12);
  });

  test("reach one year past the model's end, and never extend it", async () => {
    const { value, warnings } = await withTags([2011, 2012, 2013]);
    expect(value.years.at(-1).year).toBe(2011);
    expect(names(problemFor(value)).filter((name) => name.includes("band"))).toEqual([
      "transient_band_1",
      "resighting_band_2012",
    ]);
    expect(warnings).toEqual([expect.stringContaining("band tags of 2013 are left out")]);
  });

  test("a mistyped series is refused", async () => {
    await expect(robbenData({}, { tagSeries: { bnad: {} } })).rejects.toThrow(/tagSeries names "bnad"/);
  });
});

describe("series", () => {
  test("an absent one takes its parameters with it", async () => {
    const { pairs, prey } = await simulatedInputs();
    const fitted = async (inputs) => names(problemFor((await analyse(stages.populationData, inputs)).value));
    expect(await fitted({ pairs, prey })).toEqual(
      stan("simulated-posterior")
        .slice(0, 16)
        .map((row) => row.parameter),
    );
    expect((await fitted({ pairs })).join(" ")).toBe(
      "n_start lambda alpha sigma_m eta sigma_h share sigma_share rho_share sigma_count",
    );
  });

  test("a later count of pairs extends the model across a gap, and a later survey does not", async () => {
    const { pairs } = await robbenInputs();
    const { value } = await robbenData({
      pairs: { value: [...pairs.value, { year: 2014, colony: "robben", pairs: 1016 }] },
    });
    expect(value.years.slice(-3).map((it) => [it.year, it.moult, it.pairs, it.prey !== null])).toEqual([
      [2012, null, null, true],
      [2013, null, null, false],
      [2014, null, 1016, false],
    ]);
  });

  test("the prey's unit changes nothing, and zeros are named", async () => {
    const pairs = { value: [100, 0, 80, 70].map((n, i) => ({ year: 2000 + i, colony: "Dyer", pairs: n })) };
    const withUnit = (unit) =>
      analyse(stages.populationData, {
        pairs,
        prey: { value: [4, 0, null, 2].map((n, i) => ({ year: 2000 + i, index: n && n * unit })) },
      });
    const { value, warnings } = await withUnit(1000);
    expect(value.years.map(({ prey }) => prey)).toEqual([1, 0.25, null, 0.5]);
    expect((await withUnit(0.125)).value.years).toEqual(value.years);
    expect(warnings).toEqual([expect.stringContaining("no pairs in 2001"), expect.stringContaining("zero in 2001")]);
  });
});
