// Expected values are worked by hand.
import { expect, test } from "vitest";
import * as stages from "../../stages/index.ts";
import { read, runStage } from "../support/stages.ts";

const regions = [
  { survey: "November", region: "west", strata: ["A-C"] },
  { survey: "November", region: "total", strata: ["A-C", "D", "E"] },
];

async function indicesOf(...lines) {
  const strata = (await read(stages.readSurveyStrata, ["year,survey,stratum,species,tonnes,cv", ...lines].join("\n")))
    .value;
  const { value, warnings } = await runStage(stages.biomassIndices, { strata }, { regions });
  return { rows: value.map(({ year, region, tonnes, index, cv }) => [year, region, tonnes, index, cv]), warnings };
}

test("strata and blocks give the same sums, variances add, and the index is a share of the maximum", async () => {
  const { rows, warnings } = await indicesOf(
    "2001,november,A,sardine,30,0.1",
    "2001,November,b–c,Sardine,20,0.2",
    "2001,november,D-E,sardine,0,",
    "2002,november,A-C,sardine,200,",
    "2002,november,D-E,sardine,300,0.5",
  );
  expect(rows).toEqual([
    [2001, "west", 50, 0.25, 0.1],
    [2002, "west", 200, 1, null],
    [2001, "total", 50, 0.1, 0.1],
    [2002, "total", 500, 1, null],
  ]);
  expect(warnings).toEqual([]);
});

test("a region that lacks a stratum is missing for that year, with a warning; one never covered is simply absent", async () => {
  const { rows, warnings } = await indicesOf(
    "2001,november,A-C,sardine,50,",
    "2002,november,A-B,sardine,40,",
    "2003,november,A-B,sardine,40,",
    "2003,november,C,sardine,,",
    "2004,november,A-B,sardine,40,",
    "2004,november,C-D,sardine,40,",
  );
  expect(rows).toEqual([[2001, "west", 50, 1, null]]);
  expect(warnings).toEqual([expect.stringMatching(/region west is missing for 2002-2004/)]);
});

test("rows that no region uses are pointed out", async () => {
  expect((await indicesOf("2001,novmber,A-C,sardine,50,")).warnings).toEqual([expect.stringContaining('"novmber"')]);
});

test("overlapping rows are refused with both lines", async () => {
  await expect(indicesOf("2001,november,B,sardine,5,", "2001,november,A-C,sardine,50,")).rejects.toThrow(
    /line 3, column 3 \(stratum\): This row overlaps line 2/,
  );
  await expect(indicesOf("2001,november,C-A,sardine,5,")).rejects.toThrow(/backwards/);
});
