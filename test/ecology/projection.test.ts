import { describe, expect, test } from "vitest";
import { projectPenguins } from "../../src/ecology/projection/penguins.ts";
import { simulateSardine } from "../../src/ecology/projection/sardine.ts";
import { monteCarloError, pairedRatio, summariseProjection } from "../../src/ecology/projection/statistics.ts";
import { findRoot } from "../../src/numerics/root.ts";
import { mean, range, standardDeviation } from "../../src/numerics/summaries.ts";
import { sardineSettings } from "../../stages/advice/sardine-settings.ts";
import { interimOmp13 } from "../../stages/index.ts";
import { structure } from "../../stages/population/settings.ts";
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

  test("it is continuous at each breakpoint", () => {
    for (const survey of [75, 300, 700, 1000, 500 / 0.09]) {
      for (const lastTac of [0, 180, 400]) {
        const tac = (by) => interimOmp13({ survey: survey + by, lastTac }, {});
        for (const by of [-1e-6, 1e-6]) expectWithin(tac(by), tac(0), 1e-5);
      }
    }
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
  const start = (changed) => ({
    year: 2012,
    numbers: [400, 300, 200, 200, 900],
    reproduction: 0.92,
    parameters: { ...parameters, ...changed },
    structure: structure.parse({}),
    indexScale: 1000,
  });
  const constant = (tonnes, years, draws) => range(0, years).map(() => new Float64Array(draws).fill(tonnes));

  test("without noise, growth settles at the leading eigenvalue of the Leslie matrix", () => {
    // The characteristic equation of breeding from age 4 is λ⁴ = Sλ³ + FS³.
    const m = 0.04 + 0.087 + (0.589 - 0.087) / (1 + Math.exp((0.25 - 0.173) / 0.041));
    const [s, f] = [Math.exp(-m), 0.46 * Math.exp(-m / 3)];
    const eigenvalue = findRoot((x) => x ** 4 - s * x ** 3 - f * s ** 3, s, 2);
    const moulters = projectPenguins(start({ sigma_tilde: 0 }), constant(250, 120, 1), "seed");
    expectWithin(moulters[120][0] / moulters[119][0], eigenvalue, 1e-10);
  });

  test("with an enormous σ_y a colony dies out, and does not become NaN", () => {
    const last = projectPenguins(start({ alpha: 0.001, sigma_tilde: 0.5 }), constant(900, 10, 500), "seed").at(-1);
    expect(last.every(Number.isFinite)).toBe(true);
    expect(last.filter((value) => value === 0).length).toBeGreaterThan(490);
  });

  test("Monte Carlo errors match the spread between seeds, and pairing shrinks them", () => {
    const runs = range(1, 60).map((seed) => {
      const [low, high] = [240, 260].map((tonnes) =>
        summariseProjection(projectPenguins(start(), constant(tonnes, 5, 2000), `${seed}`), 2012),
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
