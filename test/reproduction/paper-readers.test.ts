import { expect, test } from "vitest";
import { readBreedingParameters, readSurvivalEstimates, readYearlySeries } from "../../stages/index.ts";
import { rawText } from "../support/papers.ts";
import { read } from "../support/stages.ts";
import { expectWithin } from "../support/tables.ts";

const parameters = rawText("shannon1999/parameters.csv");

test("yearly series come in order of year, without their blanks", async () => {
  const { value } = await read(readYearlySeries, "year,pairs,chicks\n2002,,0\n2001,5,NA\n2000,7,0.5\n", {
    series: { pairs: "count", chicks: "rate" },
  });
  expect(value).toEqual([
    {
      name: "pairs",
      measure: "count",
      values: [
        { year: 2000, value: 7 },
        { year: 2001, value: 5 },
      ],
    },
    {
      name: "chicks",
      measure: "rate",
      values: [
        { year: 2000, value: 0.5 },
        { year: 2002, value: 0 },
      ],
    },
  ]);
});

test("a table of several colonies gives a series for each, however it is spelt", async () => {
  const text = "colony,year,pairs\nSt Croix,2000,1\nBird,2000,2\nst. croix,2001,3\n";
  const { value } = await read(readYearlySeries, text, { series: { pairs: "count" }, byColony: true });
  expect(value.map(({ name, values }) => [name, values.length])).toEqual([
    ["bird_pairs", 1],
    ["st_croix_pairs", 2],
  ]);
});

test.each([
  ["count", "2000,0", /line 2, column 2 \(x\): "0" is not above zero/],
  ["proportion", "2000,19.6", /line 2, column 2 \(x\): "19.6" is not between 0 and 1/],
  ["rate", "2000,1\n2000,2", /line 3.*same year as line 2/],
])("a %s of %j is refused", async (measure, rows, message) => {
  await expect(read(readYearlySeries, `year,x\n${rows}\n`, { series: { x: measure } })).rejects.toThrow(message);
});

test("a survival range must not be upside down", async () => {
  const text = rawText("plaganyi2007/table3_survival_estimates.csv").replace("0.8,0.9", "0.9,0.8");
  await expect(read(readSurvivalEstimates, text)).rejects.toThrow(/line 7, column 3 \(survival_high\)/);
});

test("a range spans six standard deviations, and a row of another name is reported", async () => {
  const { value, warnings } = await read(readBreedingParameters, `${parameters}oiling_runs,,250,,,,,\n`);
  expectWithin(value.distributions.adultSurvival.sd, 0.08 / 6, 1e-15);
  expect(value.distributions.clutchSize).toEqual({ mean: 1.857, sd: 0.044 });
  expect(value.firstClutches).toEqual([0.69, 0.27, 0.04, 0]);
  expect(warnings.join()).toContain("no parameter oiling_runs");
});

test.each([
  ["CL,0.471", "CL,47.1", /line 3, column 3 \(value\): This is a proportion/],
  ["s,0.86,,", "s,0.86,0.01,", /line 10, column 4 \(sd\): This row has both/],
  ["0.82,0.90", "0.82,", /line 10, column 6 \(range_high\): Give both ends/],
  ["s,0.86", "s,0.95", /line 10, column 3 \(value\): This is outside its range/],
  ["B2,0.27", "B2,0.37", /add up to 1.1000/],
  ["B2,0.27,", "B2,0.27,0.1", /line 19, column 4 \(sd\)/],
  ["b1,0.00,,0.00,0.00", "b1,0.1,,,", /Fledglings cannot breed/],
  ["egg_survival", "egg_survial", /has no row for egg_survival/],
])("breeding parameters with %j changed to %j are refused", async (from, to, message) => {
  await expect(read(readBreedingParameters, parameters.replace(from, to))).rejects.toThrow(message);
});
