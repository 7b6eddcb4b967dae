// Projections of the population model from made-up draws, against values worked by hand.
import { expect, test } from "vitest";
import { priorsFor } from "../../src/ecology/population/lead/priors.ts";
import { colonyNoise, projectColony } from "../../src/ecology/projections/colony.ts";
import { projectFishing } from "../../src/ecology/projections/fishing.ts";
import { forecastColony } from "../../src/ecology/projections/forecast.ts";
import { autoregressivePrey } from "../../src/ecology/projections/prey.ts";
import { mean, standardDeviation } from "../../src/numerics/summaries.ts";
import { populationForecast } from "../../stages/index.ts";
import { assumptionFields } from "../../stages/population/lead/settings.ts";
import { sardine } from "../support/robben.ts";
import { runStage } from "../support/stages.ts";
import { expectRelative, expectWithin } from "../support/tables.ts";

const usual = {
  ...{ alpha: 0.1, beta: 0.5, gamma: 0.3, delta: 0.1, sigma_m: 0, eta: 0.4, sigma_h: 0, sigma_add: 0 },
  ...{ share: 0.8, sigma_share: 0, rho_share: 0.5, sigma_count: 0, drift_mean: 0, drift_variance: 0 },
  ...{ prey_median: 0.3, sigma_prey: 0.5, rho_prey: 0.6, last_prey: 0.3, immigration_2005: 70 },
  ...Object.fromEntries([100, 90, 80, 70, 600].map((females, i) => [`final_females_${i + 1}`, females])),
};

/** A posterior of one draw, which ends in 2010. */
function fitWith(values = {}, structure = {}) {
  const draws = Object.entries({ ...usual, ...values }).map(([name, value]) => [name, Float64Array.of(value)]);
  const years = [{ year: 2010, prey: 0.3, moult: { females: 700, cv: 0.2 } }];
  return {
    data: { colony: "Dyer", years, tags: [], preyScale: 1000 },
    assumptions: assumptionFields.parse({ immigrationYears: [{ from: 2005, to: 2010 }], ...structure }),
    priors: priorsFor(700, {}),
    draws: Object.fromEntries(draws),
    faults: [],
  };
}

function project(fit, prey, { trajectories = 1, ...scenario } = {}) {
  const noise = colonyNoise(fit, { years: prey.length, trajectories, seed: "test" });
  return projectColony(fit, { prey: prey.map((it) => new Float64Array(trajectories).fill(it)), noise, ...scenario });
}

const logs = (values) => [...values].map(Math.log);
/** At B = gamma, f is halfway from alpha to beta. */
const M = 0.04 + 0.3;
const S = Math.exp(-M);

test("without noise, three years follow the dynamics, with no immigrants unless the gain continues", () => {
  const { moulters, pairs, survival } = project(fitWith(), [0.3, 0.3, 0.3]);
  const chicks = 0.5 * 1.8 * 0.4 * Math.exp(-M / 3) * 670;
  const adults = [840, 940 * S, (940 * S + chicks) * S];
  for (const [i, number] of adults.entries()) expectRelative(moulters[i][0], 0.9 * number * S ** (11 / 12), 1e-12);
  expectRelative(pairs[1][0], 0.8 * 750 * S * Math.exp(-M / 3), 1e-12);
  expectRelative(survival[2][0], S, 1e-12);
  const gained = project(fitWith(), [0.3, 0.3], { gain: "continues" });
  expectRelative(gained.moulters[1][0] - moulters[1][0], 0.9 * 70 * S ** (11 / 12), 1e-12);
});

test("the power curve passes through alpha at an index of 1 and beta at 0.1", () => {
  const { survival } = project(fitWith({}, { mortalityCurve: "power" }), [1, 0.1, 0.01]);
  for (const [i, f] of [0.1, 0.5, 2.5].entries()) expectRelative(survival[i][0], Math.exp(-0.04 - f), 1e-12);
});

test("mortality and breeding success vary about their medians by their own spreads", () => {
  const many = { trajectories: 10_000 };
  const effects = logs(project(fitWith({ sigma_m: 0.4 }), [0.3], many).survival[0].map((s) => -Math.log(s) - 0.04));
  expectWithin(mean(effects), Math.log(0.3), 0.016);
  expectWithin(standardDeviation(effects), 0.4, 0.012);
  const logits = [...project(fitWith({ sigma_h: 0.7 }), [0.3, 0.3, 0.3], many).moulters[2]].map((moulters) => {
    const h = (moulters / (0.9 * S ** (23 / 12)) - 940 * S) / (0.9 * Math.exp(-M / 3) * 670);
    return Math.log(h / (1 - h));
  });
  expectWithin(mean(logits), Math.log(0.4 / 0.6), 0.028);
  expectWithin(standardDeviation(logits), 0.7, 0.02);
});

test("the share's drift starts from the filter's last state, and relaxes to its stationary spread", () => {
  const drifting = fitWith({ drift_mean: 0.4, drift_variance: 0.01, sigma_share: 0.3, rho_share: 0.8 });
  const steady = project(fitWith(), [0.3, 0.3]).pairs;
  const drifts = project(drifting, [0.3, 0.3], { trajectories: 10_000 }).pairs.map((pairs, i) =>
    logs(pairs.map((it) => it / steady[i][0])),
  );
  for (const [i, expected] of [0.4, 0.32].entries()) expectWithin(mean(drifts[i]), expected, 0.008);
  for (const [i, variance] of [0.01, 0.64 * 0.01 + 0.36 * 0.09].entries())
    expectWithin(standardDeviation(drifts[i]), Math.sqrt(variance), 0.006);
});

test("a year between two surveys is drawn given both, and a later year given the last", () => {
  const futures = { years: 3, trajectories: 10_000, seed: "test" };
  const paths = autoregressivePrey(fitWith({ last_prey: 0.3 * Math.E }), futures, new Map([[2012, 0.3 * Math.E ** 2]]));
  const [between, surveyed, after] = paths.map((prey) => logs(prey.map((it) => it / 0.3)));
  // An AR(1) between a and b has mean ρ(a + b)/(1 + ρ²) and variance σ²(1 − ρ²)/(1 + ρ²).
  expectWithin(mean(between), (0.6 * 3) / 1.36, 0.014);
  expectWithin(standardDeviation(between), 0.5 * Math.sqrt(0.64 / 1.36), 0.01);
  expectWithin(standardDeviation(surveyed), 0, 1e-9);
  expectWithin(mean(after), 1.2, 0.016);
  expectWithin(standardDeviation(after), 0.4, 0.012);
});

test("a forecast carries the error of each kind of count", () => {
  const fit = fitWith({ sigma_count: 0.15, sigma_add: 0.1 });
  const later = {
    prey: new Map([[2011, 0.3]]),
    pairs: new Map([[2011, 0.8 * 670 * Math.exp(0.15 - M / 3)]]),
    moult: new Map(),
  };
  const { years } = forecastColony(fit, later, { years: 2, trajectories: 20_000, seed: "test", gain: "stops" });
  const [pairs, moult] = ["pairs", "moult"].map((series) => years.find((it) => it.series === series));
  const sd = ({ q5, q95 }) => Math.log(q95 / q5) / (2 * 1.644854);
  expectWithin(sd(pairs), 0.15, 0.004);
  expectWithin(pairs.shareBelow, 0.8413, 0.01);
  expectWithin(sd(moult), Math.hypot(0.2, 0.05, 0.1), 0.006);
});

const futuresWith = (surveys) => ({
  series: sardine,
  draws: 1,
  surveys: Object.entries(surveys).map(([year, tonnes]) => ({ year: Number(year), tonnes })),
  scenarios: [{ westernTonnes: Float64Array.of(100, 700, 200) }],
});

test("fishing projections use the surveys after the last count, and then each future in its own year", () => {
  const [{ moulters }] = projectFishing(fitWith(), futuresWith({ 2010: 300, 2011: 50 }), { horizon: 2, seed: "test" });
  expect(moulters).toEqual(project(fitWith(), [0.05, 0.1, 0.7]).moulters);
});

test("futures of another series, or in another unit, are refused", () => {
  expect(() => projectFishing(fitWith(), futuresWith({ 2010: 300_000 }), { horizon: 2, seed: "test" })).toThrow(
    /in 2010 the fit has 300 and the survey 300000 tonnes/,
  );
});

test("a forecast refuses prey that are not those of its fit", async () => {
  const forecast = (indices) => {
    const prey = Object.entries(indices).map(([year, index]) => ({ year: Number(year), index }));
    return runStage(populationForecast, { fit: fitWith(), prey }, { years: 1, trajectories: 200 });
  };
  await expect(forecast({ 2010: 0.3, 2011: 0.3 })).rejects.toThrow(/in 2010 the fit has 300 and the input 0.3/);
  for (const indices of [{ 2010: 300, 2011: 300 }, { 2011: 300 }])
    expectRelative((await forecast(indices)).value.years.at(-1).median, S, 1e-12);
});
