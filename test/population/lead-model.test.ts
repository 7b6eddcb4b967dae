import { determinant, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { centringFor, samplingModel } from "../../src/ecology/population/lead/coordinates.ts";
import { evaluateColony } from "../../src/ecology/population/lead/model.ts";
import { effectsOf, parametersOf } from "../../src/ecology/population/lead/parameters.ts";
import { checkSeries } from "../../src/ecology/population/lead/predictive.ts";
import { colonyFromPriors } from "../../src/ecology/population/lead/simulate.ts";
import { analyse } from "../../src/engine/analyse.ts";
import { sum } from "../../src/numerics/autodiff/scalar.ts";
import { CompiledModel } from "../../src/numerics/model/compiled-model.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { mean, standardDeviation } from "../../src/numerics/summaries.ts";
import * as stages from "../../stages/index.ts";
import { problemOf } from "../../stages/population/lead/settings.ts";
import { robbenData, robbenInputs, simulatedInputs, stan, structure } from "../support/colony.ts";
import { expectRelative, expectWithin } from "../support/tables.ts";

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

  test("of a year that is held back are not fitted", async () => {
    const tags = { band: { value: { occasions: [2007, 2008, 2009], histories } } };
    const { value } = await robbenData({ tags }, { holdBack: 3 });
    expect(names(problemFor(value)).filter((name) => name.startsWith("resighting"))).toEqual(["resighting_band_2008"]);
  });

  test("a mistyped series is refused", async () => {
    await expect(robbenData({}, { tagSeries: { bnad: {} } })).rejects.toThrow(/tagSeries names "bnad"/);
  });
});

describe("series", () => {
  test("published survival into a year that is held back is not fitted", async () => {
    const published = async (settings) =>
      (await robbenData({}, settings)).value.years.filter((it) => it.survival).map((it) => it.year);
    // The file has 2002 to 2007, and the estimate of 2005 is of survival into 2006. Both fits end in 2005.
    expect(await published({ lastYear: 2005 })).toEqual([2002, 2003, 2004, 2005]);
    expect(await published({ lastYear: 2008, holdBack: 3 })).toEqual([2002, 2003, 2004]);
  });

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

  test("a season with no juveniles is named, and one in which they were not counted is not", async () => {
    const { series } = await robbenInputs();
    const changed = { 1995: { juvenileProportion: 0 }, 1996: { juvenileProportion: null } };
    const seasons = series.value.seasons.map((it) => ({ ...it, ...changed[it.season] }));
    const { warnings } = await robbenData({ series: { value: { ...series.value, seasons } } });
    expect(warnings).toEqual([expect.stringContaining("no juveniles in 1995 is left out")]);
  });
});

const withYears = (change) => ({ ...problem, data: { ...problem.data, years: problem.data.years.map(change) } });

describe("gaps", () => {
  test("two counts of pairs three years apart are bivariate normal, with the drift's correlation cubed", () => {
    const gappy = withYears((it) => ({ ...it, pairs: [1990, 1993].includes(it.year) ? it.pairs : null }));
    const { components, states, value } = evaluateColony(gappy, atPoint);
    const [a, b] = [states[2], states[5]].map(
      ({ observed, mature, mortality }) => Math.log(observed.pairs / (value("share") * mature)) + mortality / 3,
    );
    const v = value("sigma_share") ** 2 + value("sigma_count") ** 2;
    const c = value("sigma_share") ** 2 * value("rho_share") ** 3;
    const expected =
      Math.log(2 * Math.PI) +
      Math.log(v * v - c * c) / 2 +
      (v * a * a - 2 * c * a * b + v * b * b) / (2 * (v * v - c * c));
    expectRelative(components.pairs, expected, 1e-12);
  });

  test("a year with no survey takes one step of the prey's AR(1)", () => {
    const gappy = withYears((it) => (it.year === 1989 ? { ...it, prey: null } : it));
    const { states, value } = evaluateColony(gappy, atPoint);
    const [usual, rho] = [value("prey_median"), value("rho_prey")];
    const shock = 0.3 * value("sigma_prey") * Math.sqrt(1 - rho * rho);
    expectRelative(states[1].prey, usual * (states[0].prey / usual) ** rho * Math.exp(shock), 1e-12);
  });
});

test("the sampler's coordinates carry the Jacobian that differences give", () => {
  const few = { ...problem, data: { ...problem.data, years: problem.data.years.slice(0, 4) } };
  const model = samplingModel(few, centringFor(few.data, [0.05, 0.1, 0.2, 0.3]));
  const at = (moved, step) =>
    model.evaluate((name) => 0.1 + model.parameters.find((it) => it.name === name).start + (name === moved ? step : 0));
  // The model's own coordinates, recovered from what it reports.
  const own = ({ colony: { value, states } }) => {
    const logit = (p) => Math.log(p / (1 - p));
    const f = (B) =>
      value("alpha") + (value("beta") - value("alpha")) / (1 + Math.exp((B - value("gamma")) / value("delta")));
    return [
      ...parametersOf(few).map(({ name, prior }) => (few.priors[prior].scale === "ln" ? Math.log : logit)(value(name))),
      ...states.map(({ mortality, prey }) => Math.log((mortality - 0.04) / f(prey)) / value("sigma_m")),
      ...states.map(({ reproduction }) => (logit(reproduction / 1.8) - logit(value("eta"))) / value("sigma_h")),
    ];
  };
  const slopes = model.parameters.map(({ name }) => {
    const [up, down] = [own(at(name, 1e-5)), own(at(name, -1e-5))];
    return up.map((value, i) => (value - down[i]) / 2e-5);
  });
  expectWithin(-at().components.jacobian, Math.log(Math.abs(determinant(new Matrix(slopes)))), 1e-6);
});

test("a predictive p is the χ² tail of the standardised residuals", () => {
  const constant = (value) => new Float64Array(10_000).fill(value);
  const columns = { alpha: constant(1) };
  const predictions = [2000, 2001].map((year) => {
    Object.assign(columns, { [`moult ${year} mean`]: constant(5), [`moult ${year} variance`]: constant(0.04) });
    return { series: "moult", year, observed: Math.exp(5.3) };
  });
  const [{ p, years }] = checkSeries({ tags: [] }, predictions, columns, randomStream("check"));
  // Two residuals of 1.5: P(χ²₂ > 4.5) = exp(−2.25), and P(Z > 1.5) = 0.0668.
  expectWithin(p, Math.exp(-2.25), 0.012);
  expectWithin(years[0].p, 0.0668, 0.01);
});

test("colonies from the priors keep their gaps, and their prey follow their own parameters", () => {
  const years = problem.data.years.slice(13, 16).map((it, i) => (i === 0 ? { ...it, pairs: null } : it));
  const random = randomStream("colonies");
  const colonies = Array.from({ length: 300 }, () =>
    colonyFromPriors({ ...problem, data: { ...problem.data, years } }, random),
  );
  const steps = colonies.map(({ problem: { data }, truth }) => {
    const [first, second] = data.years.map(({ prey }) => Math.log(prey / truth.prey_median) / truth.sigma_prey);
    return (second - truth.rho_prey * first) / Math.sqrt(1 - truth.rho_prey ** 2);
  });
  expectWithin(mean(steps), 0, 0.2);
  expectWithin(standardDeviation(steps), 1, 0.14);
  expectWithin(standardDeviation(colonies.map(({ truth }) => Math.log(truth.gamma))), 0.75, 0.1);
  expect(colonies[0].problem.data.years.map(({ pairs }) => pairs > 0)).toEqual([false, true, true]);
});
