import { expect, test } from "vitest";
import { fillSurveys, readSurveyColumn, readSurveyStrata } from "../../stages/index.ts";
import { read, runStage } from "../support/stages.ts";

const series = { survey: "November", stratum: "A-C", species: "sardine", tonnesPerUnit: 1e6, yearsEarlier: 1 };
const column = (...rows) => read(readSurveyColumn, ["Year,Mass,Biomass", ...rows].join("\n"), series);

test("a survey column gives one value a year, in tonnes and under the survey's own year", async () => {
  const { value } = await column("2015,1,0.25", "2014,2,0.5", "2014,3,0.5", "2014,4,NA", "2016,5,NA");
  expect(value.map(({ year, tonnes }) => [year, tonnes])).toEqual([
    [2013, 500_000],
    [2014, 250_000],
  ]);
  await expect(column("2014,1,0.5", "2014,2,0.05", "2014,3,0.5")).rejects.toThrow(
    /line 3.*Other rows of 2014 have 0.5/s,
  );
});

test("the second source fills absent and blank years, and yields to any stratum of the first", async () => {
  const own = ["2011,november,A-C,sardine,7", "2012,november,B,sardine,8", "2013,november,A-C,sardine,"];
  const others = ["2014,november,A-C,anchovy,9", "2014,november,D-E,sardine,9"];
  const strata = (await read(readSurveyStrata, ["year,survey,stratum,species,tonnes", ...own, ...others].join("\n")))
    .value;
  const otherwise = (await column(...[2012, 2013, 2014, 2015].map((year) => `${year},1,1`))).value;
  const { value } = await runStage(fillSurveys, { strata, otherwise });
  expect(value.map(({ year, tonnes }) => `${year} ${tonnes}`).sort()).toEqual([
    "2011 7",
    "2012 8",
    "2013 1000000",
    "2014 1000000",
    "2014 9",
    "2014 9",
  ]);
});
