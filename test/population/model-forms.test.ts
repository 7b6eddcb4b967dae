// Expected values are the forms' definitions, or relations that must hold between nested fits.
import { expect, test } from "vitest";
import { cohortFits } from "../../src/ecology/population/diagnostics/tag-fit.ts";
import { effectSd, sardineMortality } from "../../src/ecology/population/mortality.ts";
import { resightings } from "../../src/ecology/tags/m-array.ts";
import { estimatesOf } from "../../src/numerics/model/fit.ts";
import { total } from "../../src/numerics/summaries.ts";
import * as stages from "../../stages/index.ts";
import { structure } from "../../stages/population/settings.ts";
import { modeOf, referenceData } from "../support/robben.ts";
import { runStage } from "../support/stages.ts";
import { expectWithin } from "../support/tables.ts";

const data = await referenceData();
const base = await modeOf(data);
const curve = (mortalityCurve, values) => (index) =>
  sardineMortality(index, (name) => values[name], structure.parse({ mortalityCurve }));

test("two lines join α + β at no biomass to α from B* on", () => {
  const f = curve("two-lines", { alpha: 0.1, beta: 0.4, b_star: 0.25 });
  for (const [index, expected] of [
    [0, 0.5],
    [0.125, 0.3],
    [0.25, 0.1],
    [1, 0.1],
  ])
    expectWithin(f(index), expected, 1e-15);
});

test("the inverse power is equation 4.12 with the α and β of 4.13, and stays a number past its pole", () => {
  const [u, v] = [0.1, 0.4];
  const beta = 0.9 / ((u - 0.02) ** -0.25 - (u + v - 0.02) ** -0.25);
  const alpha = (u - 0.02) ** -0.25 - 1 / beta;
  for (const index of [0, 0.1, 0.5, 1, 2])
    expectWithin(curve("inverse-power", { u, v })(index), 0.02 + (alpha + index / beta) ** -4, 1e-13);
  expect(curve("inverse-power", { u: 0.0200001, v: 2 })(0)).toBeGreaterThan(1e6);
});

test("constant spread gives lognormal mortality the sd σ̃ at any f", () => {
  for (const f of [0.02, 0.1, 0.6]) {
    const variance = effectSd(f, 0.088, structure.parse({ mortalitySpread: "constant" })) ** 2;
    expectWithin(f * Math.sqrt(Math.exp(variance) * Math.expm1(variance)), 0.088, 1e-14);
  }
});

test.each([
  [{ mortalityCurve: "constant" }],
  [{ mortalityCurve: "two-lines" }],
  [{ mortalityCurve: "inverse-power" }],
  [{ mortalitySpread: "constant" }],
  [{ reproductionDriver: "anchovy" }],
  [{ forcedTagFit: true }],
])("%j converges at the mode and, with σ̃ held, by Laplace", async (form) => {
  const mode = await modeOf(data, form);
  expect(mode.verdict).toMatchObject({ converged: true });
  expect((await runStage(stages.fitLaplace, { mode }, { sigmaTilde: 0.088 })).value.verdict).toMatchObject({
    converged: true,
  });
});

test("two lines with β = 0 are the constant curve, and no held B* beats the profiled one", async () => {
  const lines = (settings) => modeOf(data, { mortalityCurve: "two-lines" }, settings);
  expectWithin(
    (await lines({ fixed: { beta: 0, b_star: 0.5 } })).objective,
    (await modeOf(data, { mortalityCurve: "constant" })).objective,
    1e-6,
  );
  const { objective } = await lines();
  for (const b_star of [0.1, 0.2, 0.3, 0.4, 0.7])
    expect((await lines({ fixed: { b_star } })).objective).toBeGreaterThan(objective);
});

test("anchovy-driven reproduction is the base model at μ = 0, recovers a planted effect, and needs its survey", async () => {
  const driven = (from, settings) => modeOf(from, { reproductionDriver: "anchovy" }, settings);
  expectWithin((await driven(data, { fixed: { mu: 0 } })).objective, base.objective, 1e-6);
  const planted = data.years.map((year, y) => ({
    ...year,
    anchovy: { tonnes: base.annual[y].reproduction, scaleSoFar: 1.8 },
  }));
  expect(estimatesOf(await driven({ ...data, years: planted })).mu).toBeGreaterThan(0.8);
  await expect(driven({ ...data, years: data.years.with(3, { ...data.years[3], anchovy: null }) })).rejects.toThrow(
    /no anchovy survey for 1991/,
  );
});

test("the forced tag fit expects exactly the birds that were seen each year, at a cost in likelihood", async () => {
  const forced = await modeOf(data, { forcedTagFit: true });
  const sightings = cohortFits(forced).flatMap((cohort) => cohort.sightings);
  for (const [j, seen] of resightings(data.tags).entries()) {
    expectWithin(total(sightings.filter(({ year }) => year === 1990 + j).map(({ expected }) => expected)), seen, 1e-8);
  }
  expect(forced.parameters.filter(({ name }) => name.startsWith("resighting"))).toEqual([]);
  expect(forced.objective).toBeGreaterThan(base.objective);
});
