import { describe, expect, test } from "vitest";
import { autocorrelated, mortalityNoise, projectPenguins } from "../../src/ecology/projections/penguins.ts";
import { simulateSardine } from "../../src/ecology/projections/sardine.ts";
import { lagOneSlope } from "../../src/ecology/projections/start.ts";
import {
  monteCarloError,
  pairedInterval,
  pairedRatio,
  summariseProjection,
} from "../../src/ecology/projections/statistics.ts";
import { findRoot } from "../../src/numerics/root.ts";
import { mean, range, standardDeviation } from "../../src/numerics/summaries.ts";
import { interimOmp13, westernThreshold } from "../../stages/index.ts";
import { structure } from "../../stages/population/settings.ts";
import { sardineSettings } from "../../stages/projections/sardine-settings.ts";
import { expectWithin } from "../support/tables.ts";

describe("Interim OMP-13, worked by hand from equation 5.1 and its constraints", () => {
  test.each([
    [0, 90, 0],
    [75, 90, 0],
    [187.5, 500, 22.5],
    [300, 500, 90],
    [500, 90, 90],
    [500, 180, 117],
    [500, 400, 147],
    [700, 255, 204],
    [1000, 90, 90],
    [2000, 90, 180],
    [2000, 254, 203.2],
    [2000, 500, 204],
    [6000, 0, 500],
  ])("a survey of %d after a TAC of %d gives %d", (survey, lastTac, tac) => {
    expectWithin(interimOmp13({ survey, lastTac }, {}), tac, 1e-12);
  });

  // The survey, the last TAC, and the TAC a step of 10 below, at, and a step above the breakpoint.
  test.each([
    [75, 90, 0, 0, 8 / 45],
    [300, 400, 3698 / 45, 90, 92.85],
    [700, 400, 201.15, 204, 204],
    [1000, 0, 90, 90, 90.9],
    [6800 / 3, 400, 204, 204, 204.9],
    [50_000 / 9, 0, 499.1, 500, 500],
  ])("it turns at a survey of %d after a TAC of %d, without a jump", (survey, lastTac, ...expected) => {
    const tac = (by) => interimOmp13({ survey: survey + by, lastTac }, {});
    for (const [i, by] of [-10, 0, 10].entries()) expectWithin(tac(by), expected[i], 1e-9);
    for (const by of [-1e-6, 1e-6]) expectWithin(tac(by), tac(0), 1e-5);
  });

  test("the limit on cuts binds from a last TAC of 112.5, and stops rising at 255", () => {
    const tacs = [110, 112.5, 115, 250, 255, 260].map((lastTac) => interimOmp13({ survey: 800, lastTac }, {}));
    expect(tacs).toEqual([90, 90, 92, 200, 204, 204]);
  });

  test("the western threshold rule cuts it in a straight line from a quarter of the maximum to a tenth", () => {
    const situation = { survey: 2000, lastTac: 90, westernMaximum: 1000 };
    for (const [westernSurvey, tac] of [
      [90, 0],
      [100, 0],
      [110, 12],
      [240, 168],
      [250, 180],
      [260, 180],
    ])
      expectWithin(westernThreshold({ ...situation, westernSurvey }, {}), tac, 1e-9);
    expect(() => westernThreshold(situation, { closeBelow: 0.3 })).toThrow(/closeBelow/);
  });

  test("the second half can be withheld below 300, and a mistyped option is refused", () => {
    expect([187.5, 300].map((survey) => interimOmp13({ survey, lastTac: 90 }, { secondHalfShare: 0 }))).toEqual([
      11.25, 90,
    ]);
    expect(() => interimOmp13({ survey: 1, lastTac: 90 }, { secondHalf: 0 })).toThrow(/secondHalf\./);
  });
});

describe("the sardine model", () => {
  const model = sardineSettings.shape.model.parse({});
  const start = { year: 2012, survey: 345.054, westernSurvey: 186.109, tac: 90 };
  const simulation = { model, start, westernProportions: [0.5], years: 20, draws: 5000, seed: "sardine" };

  test("without noise, a constant catch C settles at K − mC/(1 − s)", () => {
    const quiet = { ...simulation, model: { ...model, recruitmentSd: 0, surveyCv: 0 }, years: 80, draws: 1 };
    expectWithin(simulateSardine(quiet, () => 100).westernTonnes.at(-1), 500 * (1856 - 116 / 0.4), 1e-3);
  });

  test("20 years of OMP-13 leave it within 0.03 of the 0.75 K of Robinson (2013), section 5.6.1", () => {
    const { annual } = simulateSardine(simulation, (situation) => interimOmp13(situation, {}));
    expectWithin(annual.at(-1).biomass / model.capacity, 0.75, 0.03);
  });

  test("a rule that gives no usable catch is refused", () => {
    for (const tac of [-1, Number.NaN, undefined])
      expect(() => simulateSardine(simulation, () => tac)).toThrow(/zero or more/);
  });
});

describe("penguin projections", () => {
  const parameters = { alpha: 0.087, beta: 0.589, gamma: 0.173, delta: 0.041, sigma_tilde: 0.088 };
  const draws = (value) => Float64Array.from([value].flat());
  const start = (changed) => ({
    year: 2012,
    numbers: [400, 300, 200, 200, 900].map(draws),
    reproduction: draws(0.92),
    parameters: Object.fromEntries(
      Object.entries({ ...parameters, ...changed }).map(([name, it]) => [name, draws(it)]),
    ),
    immigrants: [draws(500)],
    structure: structure.parse({}),
    indexScale: 1000,
  });
  const constant = (tonnes, years, count, seed = "seed") => ({
    westernTonnes: range(0, years).map(() => new Float64Array(count).fill(tonnes)),
    noise: mortalityNoise(seed, 2012, 2012 + years, count),
  });

  test("without noise, growth settles at the leading eigenvalue of the Leslie matrix", () => {
    // The characteristic equation of breeding from age 4 is λ⁴ = Sλ³ + FS³.
    const m = 0.04 + 0.087 + (0.589 - 0.087) / (1 + Math.exp((0.25 - 0.173) / 0.041));
    const [s, f] = [Math.exp(-m), 0.46 * Math.exp(-m / 3)];
    const eigenvalue = findRoot((x) => x ** 4 - s * x ** 3 - f * s ** 3, s, 2);
    const moulters = projectPenguins(start({ sigma_tilde: 0 }), constant(250, 120, 1));
    expectWithin(moulters[120][0] / moulters[119][0], eigenvalue, 1e-10);
  });

  test("with an enormous σ_y a colony dies out, and does not become NaN", () => {
    const last = projectPenguins(start({ alpha: 0.001, sigma_tilde: 0.5 }), constant(900, 10, 500)).at(-1);
    expect(last.every(Number.isFinite)).toBe(true);
    expect(last.filter((value) => value === 0).length).toBeGreaterThan(490);
  });

  test("each trajectory of a posterior is the projection of its own draw", () => {
    const paths = constant(200, 5, 4);
    const [both, low, high] = [[0.05, 0.2], 0.05, 0.2].map((alpha) => [...projectPenguins(start({ alpha }), paths)[5]]);
    for (const [i, expected] of [...low.slice(0, 2), ...high.slice(2)].entries()) expectWithin(both[i], expected, 1e-9);
  });

  test("replayed immigrants are counted from the next year, as far as they survive to the moult", () => {
    const quiet = start({ sigma_tilde: 0, beta: 0.087 });
    const [without, arrived] = ["base", "immigration"].map((variant) =>
      projectPenguins(quiet, { ...constant(200, 1, 1), variant }),
    );
    expect(arrived[0]).toEqual(without[0]);
    expectWithin(arrived[1][0] - without[1][0], 0.9 * 500 * Math.exp((-0.127 * 11) / 12), 1e-9);
  });

  test.each([-0.4, 0.259, 0.9])("simulated residuals have autocorrelation %d and unit variance", (rho) => {
    const series = autocorrelated(mortalityNoise("ar1", 1, 8, 20_000), draws(rho));
    const product = (a, b) => mean(series[a].map((x, draw) => x * series[b][draw]));
    // Four standard errors of a mean of 20,000 products of normals.
    for (const [a, b] of [
      [0, 0],
      [7, 7],
      [0, 1],
      [6, 7],
      [5, 7],
    ])
      expectWithin(product(a, b), rho ** (b - a), 0.04);
  });

  test("ρ is the least-squares slope of each residual on the one before, and never explosive", () => {
    expect(
      [
        [2, 1, -1],
        [1, 3, 9],
        [0, 0, 0],
      ].map(lagOneSlope),
    ).toEqual([0.2, 1, 0]);
  });

  test("where the colony dies out without fishing too, there is no ratio, and twins count as alike", () => {
    const dying = projectPenguins(start({ alpha: 0.001, sigma_tilde: 0.5 }), constant(900, 10, 500));
    const [summary] = summariseProjection(dying, 2012, [10]);
    expect([pairedRatio(summary, summary).ratio, summary.declineProbability > 0.99]).toEqual([Number.NaN, true]);
    expect(pairedInterval(dying[10], dying[10])).toEqual({ lower: 1, upper: 1 });
  });

  test("Monte Carlo errors match the spread between seeds, and pairing shrinks them", () => {
    const runs = range(1, 60).map((seed) => {
      const [low, high] = [240, 260].map(
        (tonnes) => summariseProjection(projectPenguins(start(), constant(tonnes, 5, 2000, `${seed}`)), 2012, [5])[0],
      );
      return { single: { ratio: low.ratio, mcse: monteCarloError(low) }, paired: pairedRatio(low, high) };
    });
    const stated = (which) => mean(runs.map((run) => run[which].mcse));
    // Sixty seeds give an sd to about 9%.
    expectWithin(stated("single") / standardDeviation(runs.map((run) => run.single.ratio)), 1, 0.3);
    expectWithin(stated("paired") / standardDeviation(runs.map((run) => run.paired.ratio)), 1, 0.3);
    expect(stated("paired")).toBeLessThan(stated("single"));
  });
});
