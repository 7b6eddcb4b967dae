import { expect, test } from "vitest";
import { catchStatistics } from "../../src/ecology/projections/catches.ts";
import { range } from "../../src/numerics/summaries.ts";
import { interimOmp13, readSardineTrajectories, sardineFutures } from "../../stages/index.ts";
import { sardine } from "../support/robben.ts";
import { read, runStage } from "../support/stages.ts";
import { expectWithin } from "../support/tables.ts";

const header = "scenario,draw,year,tonnes";
const lines = ["omp-13", "No fishing"].flatMap((scenario, s) =>
  [1, 2].flatMap((draw) =>
    range(2012, 2014).map((year) => `${scenario},${draw},${year},${1000 * (s + 1) * draw + year - 2012}`),
  ),
);
const file = (rows, top = header) => read(readSardineTrajectories, [top, ...rows].join("\n"));

test.each([
  ["a missing year", lines.toSpliced(4, 1), /line 6, column 3 \(year\): Draw 2 of scenario omp-13 lacks 2013/],
  [
    "a year missing from every draw",
    lines.filter((line) => !line.includes(",2013,")),
    /line 3, column 3 .* lacks 2013/,
  ],
  ["unequal draws", lines.slice(0, -3), /line 5, column 2 \(draw\): Scenario none has no draw 2/],
  ["negative biomass", lines.with(2, "omp-13,1,2014,-5"), /line 4, column 4 \(tonnes\): "-5" is not zero or more/],
  ["a blank biomass", lines.with(2, "omp-13,1,2014,"), /line 4, column 4 \(tonnes\)/],
  ["a repeated row", [...lines, "omp-13,1,2012,7"], /line 14.* line 2/],
  ["no comparator", lines.slice(0, 6), /line 2: The file needs the scenario "none"/],
])("a file with %s is refused with its line", async (_, rows, message) => {
  await expect(file(rows)).rejects.toThrow(message);
});

async function futuresFrom({ value: trajectories }, lastSurvey = 2012) {
  const indices = Object.entries({ west: 250, total: 1000 }).map(([region, tonnes]) => ({
    ...sardine,
    region,
    tonnes,
    year: lastSurvey,
  }));
  const rules = ["omp-13", "mine"].map((name) => ({ name, tac: interimOmp13 }));
  const settings = {
    western: sardine,
    wholeRegion: "total",
    distributions: [{ from: lastSurvey, to: lastSurvey }],
    rules,
    draws: 201,
  };
  return runStage(sardineFutures, { indices, trajectories }, settings);
}

test("a file takes the model's place: each trajectory is used equally often, after the last survey, times the western share", async () => {
  const { value, warnings } = await futuresFrom(await file(lines));
  expect(value).toMatchObject({ source: "file", draws: 202, scenarios: [{ rule: "omp-13" }, { rule: "none" }] });
  const expected = [2001, 4001, 2002, 4002].flatMap((tonnes) => Array(101).fill(tonnes / 4));
  expect([...value.scenarios[1].westernTonnes]).toEqual(expected);
  expect(warnings.join()).toMatch(/only 2 sardine trajectories.*Rule mine is not projected/);
  await expect(futuresFrom(await file(lines), 2010)).rejects.toThrow(/lack 2011, the year after the last survey/);
});

test("a file's catches give the trade-off statistics, worked by hand", async () => {
  const catches = [9, 100, 0, 9, 200, 300, 0, 0, 0, 0, 0, 0];
  const { value } = await futuresFrom(
    await file(
      lines.map((line, i) => `${line},${catches[i]}`),
      `${header},catch_tonnes`,
    ),
  );
  const statistics = catchStatistics(value.scenarios[0].catches, 2014);
  const byHand = { meanTonnes: 150, variability: 100 / 150, closure: 0.25, anyClosure: 0.5 };
  for (const [name, expected] of Object.entries(byHand)) expectWithin(statistics[name], expected, 1e-12, name);
});
