// Each expected value is a closed form of the equations in docs/advice.md, or is worked by hand.
import { expect, test } from "vitest";
import { westernPaths } from "../../src/ecology/projections/futures.ts";
import { simulateSardine } from "../../src/ecology/projections/sardine.ts";
import {
  envelopesOf,
  pairedInterval,
  pairedRatio,
  summariseProjection,
} from "../../src/ecology/projections/statistics.ts";
import { mean, standardDeviation } from "../../src/numerics/summaries.ts";
import { expectWithin } from "../support/tables.ts";

const steady = {
  survival: 0.6,
  capacity: 1000,
  recruitmentKink: 0.2,
  recruitmentSd: 0,
  recruitmentCorrelation: 0,
  catchMultiplier: 1,
  mostCaught: 0.9,
  surveyCv: 0,
};

function simulate(model, { survey = 1000, years = 1, draws = 1, rule = () => 0 } = {}) {
  const start = { year: 2000, survey, westernSurvey: survey, westernMaximum: 1000, tac: 10 };
  const { annual, westernTonnes } = simulateSardine(
    { model: { ...steady, ...model }, start, westernProportions: [1], years, draws, seed: "pinned" },
    rule,
  );
  return { annual, last: westernTonnes.slice(-draws).map((tonnes) => tonnes / 1000) };
}

test.each([
  [100, 60 + 400 * 0.5],
  [200, 120 + 400],
  [800, 480 + 400],
])("recruitment falls in proportion below the kink, and is level above it: %d grows to %d", (survey, next) => {
  expectWithin(simulate({}, { survey }).annual[0].biomass, next, 1e-9);
});

test("the survey is unbiased, and has the stated CV", () => {
  // Three standard errors of the mean are 13. Without its correction the mean would be 1,414.
  const { last } = simulate({ surveyCv: 1 }, { draws: 50_000 });
  expectWithin(mean(last), 1000, 14);
  expectWithin(standardDeviation(last.map(Math.log)), Math.sqrt(Math.LN2), 0.01);
});

test("recruitment is unbiased, and its correlated effects keep their sd", () => {
  const model = { survival: 0, recruitmentKink: 1e-9, recruitmentSd: 0.5, recruitmentCorrelation: 0.8 };
  const { last } = simulate(model, { years: 4, draws: 20_000 });
  expectWithin(mean(last), 1000, 12);
  expectWithin(standardDeviation(last.map(Math.log)), 0.5, 0.01);
});

test("the catch is capped by its share of the survivors, and a rule sees the TAC that it set last", () => {
  expectWithin(simulate({}, { rule: () => 5000 }).annual[0].catch, 0.9 * 600, 1e-9);
  const { annual } = simulate({}, { years: 3, rule: ({ lastTac }) => 2 * lastTac });
  expect(annual.map((year) => year.catch)).toEqual([20, 40, 80]);
});

const upTo100 = Float64Array.from({ length: 101 }, (_, i) => i);

test("intervals hold 80% of the trajectories", () => {
  expect(envelopesOf([upTo100], 2000)).toEqual([{ year: 2000, lower: 10, median: 50, upper: 90 }]);
  expect(pairedInterval(upTo100, new Float64Array(101).fill(100))).toEqual({ lower: 0.1, upper: 0.9 });
});

test("a colony that dies out either way has a ratio of 1, and counts as a decline", () => {
  const none = new Float64Array(80);
  expect(pairedInterval(none, none)).toEqual({ lower: 1, upper: 1 });
  expect(summariseProjection([none, none], 2000, [1])[0].declineProbability).toBe(1);
});

test("paired trajectories in exact proportion give a ratio with no Monte Carlo error", () => {
  const ends = (share) => [new Float64Array(101).fill(50), upTo100.map((females) => share * females)];
  const { ratio, mcse } = pairedRatio(...[0.5, 1].map((share) => summariseProjection(ends(share), 2000, [1])[0]));
  expectWithin(ratio, 0.5, 1e-12);
  expectWithin(mcse, 0, 1e-12);
});

test("a surveyed year uses its survey, and the first simulated year is the one after it", () => {
  const futures = { surveys: [{ year: 2000, tonnes: 7 }], draws: 2 };
  const paths = westernPaths(futures, { westernTonnes: Float64Array.of(1, 2, 3, 4) }, [2000, 2001, 2002]);
  expect(paths.map((draws) => [...draws].join())).toEqual(["7,7", "1,2", "3,4"]);
});
