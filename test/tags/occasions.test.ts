import { describe, expect, test } from "vitest";
import { mArrays } from "../../src/ecology/tags/m-array.ts";
import { startOfCrossingSeason } from "../../src/ecology/tags/occasions.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { range } from "../../src/numerics/summaries.ts";
import * as stages from "../../stages/index.ts";
import { read, runStage } from "../support/stages.ts";
import { expectWithin, only, tableOf } from "../support/tables.ts";

const SUMMER = [11, 12, 1, 2];

/** Each bird is a list of dates, of which the first is its banding. */
async function historiesOf(birds, settings, header = "date") {
  const lines = birds.flatMap((dates, bird) =>
    dates.map((date, i) => `K${bird},${date},Cape,${i ? "sighted," : "banded,adult"}`),
  );
  const records = (await read(stages.readTagRecords, [`band,${header},colony,event,age`, ...lines].join("\n"))).value;
  const { value, warnings } = await runStage(stages.tagHistories, { records }, { colony: "Cape", ...settings });
  return { value, warnings, text: value.histories.map(({ history, count }) => `${history} ${count}`).join("; ") };
}

describe("a season across the new year", () => {
  const birds = [
    ["2015-11-20", "2016-01-15"],
    ["2015-11-20", "2016-12-05"],
    ["2015-11-21", "2017-01-10"],
    ["2016-01-15", "2016-11-25"],
  ];

  test.each([
    [SUMMER, 11],
    [[1, 2, 11, 12], 11],
    [[2, 11], 11],
    [[7, 8, 9, 10, 11, 12, 1, 2, 3, 4, 5, 6], 7],
    [range(1, 12), undefined],
    [[3, 10], undefined],
    [[10, 3], 10],
    [[9, 4], undefined],
    [[10, 11, 12], undefined],
  ])("of the months %j starts in month %s", (months, start) => expect(startOfCrossingSeason(months)).toBe(start));

  test("is one occasion, named by the year in which it starts", async () => {
    expect(await historiesOf(birds, { months: SUMMER })).toMatchObject({
      text: "10 1; 11 3",
      value: { occasions: [2015, 2016] },
    });
    expect((await historiesOf(birds, { months: SUMMER, firstYear: 2016 })).text).toBe("1 3");
  });

  test("gives the histories that the same birds have half a year earlier, bandings out of season included", async () => {
    const random = randomStream("seasons");
    const lives = range(1, 200).map(() =>
      range(1, 4)
        .map(() => Math.floor(72 * random.uniform()))
        .sort((a, b) => a - b),
    );
    const shifted = (by) =>
      lives.map((months) => months.map((month) => new Date(Date.UTC(2010, month + by, 15)).toJSON().slice(0, 10)));
    const winter = await historiesOf(shifted(0), { months: [5, 6, 7, 8], bandingInAnyMonth: true });
    const summer = await historiesOf(shifted(6), { months: SUMMER, bandingInAnyMonth: true });
    expect([summer.text, summer.value.occasions]).toEqual([winter.text, range(2010, 2015)]);
  });

  test("reaches a model of calendar years only once it is said which year it is", async () => {
    const span = { from: 2016, to: 2017 };
    const { value } = await historiesOf(birds, { months: SUMMER });
    expect(() => mArrays(value, span)).toThrow(/seasonYear/);
    const named = await historiesOf(birds, { months: SUMMER, seasonYear: "end" });
    expect(mArrays(named.value, span).firstReleases).toEqual([[3, 1]]);
  });

  test("is offered for months that are listed backwards, and lie nearer within one year", async () => {
    const { text, warnings } = await historiesOf([["2015-09-20", "2016-04-15"]], { months: [9, 4] });
    expect([text, warnings]).toEqual(["11 1", [expect.stringContaining("--months 9-4")]]);
  });

  test("is suggested when the months cut it in two, or miss it", async () => {
    expect((await historiesOf(birds, { months: range(1, 12) })).warnings).toEqual([
      expect.stringContaining("--months 7-6"),
    ]);
    expect((await historiesOf([...birds, ["2015-05-01"]], {})).warnings).toEqual([
      expect.stringMatching(/8 of 9 .* outside the months 4-9/),
    ]);
  });
});

test("records with only a year are all kept, and those with a month too are filtered by it", async () => {
  const { text, warnings } = await historiesOf(
    [
      [2015, 2016],
      [2015, 2017],
    ],
    {},
    "year",
  );
  expect([text, warnings]).toEqual(["101 1; 110 1", [expect.stringContaining("only years")]]);
  expect((await historiesOf([["2015,5", "2016,12", "2017,Jun"]], {}, "year,month")).text).toBe("101 1");
  await expect(historiesOf([["2015-05-01", 2016]], {})).rejects.toThrow(/line 3.*"2016" is not a date/);
});

describe("unequal intervals", () => {
  const invented =
    "11010 6;10110 5;11111 9;10000 60;11000 21;01100 17;01000 45;01011 7;00110 19;00100 38;00101 6;00011 22;00010 30;11100 -4;01110 -3;10100 8;";
  async function analyse(text, settings) {
    const mark = (await read(stages.readMarkHistories, text)).value;
    const result = await runStage(stages.tagSurvival, { mark }, settings);
    const rate = (model, parameter, occasion = "") =>
      only(tableOf(result, "estimates.csv"), { model, parameter, occasion });
    return { models: tableOf(result, "models.csv"), rate };
  }

  test("give the fits of a forward algorithm over each history, by R's nlminb and optimHess", async () => {
    const { models, rate } = await analyse(`time intervals=1 2 0.5 1.5;${invented}`);
    const fromR = [760.621781, 742.474136, 755.936255, 739.284627, 760.291509, 738.220542];
    for (const [i, expected] of fromR.entries())
      expectWithin(models[i].minus2_log_lik, expected, 1e-4, models[i].model);
    for (const [row, estimate, se] of [
      [rate("phi(.)p(.)", "phi"), 0.66492, 0.02906],
      [rate("phi(t)p(.)", "phi", 2), 0.73667, 0.04002],
      [rate("phi(t)p(.)", "phi", 3), 0.28684, 0.06565],
      [rate("phi(first/.)p(.)", "phi_first"), 0.68712, 0.04925],
    ]) {
      expectWithin(row.estimate, estimate, 2e-5);
      expectWithin(row.se, se, 2e-5);
    }
    expectWithin(rate("phi(t)p(t)", "phi^1.5*p", 4).estimate, 0.387755, 2e-5);
  });

  test("in days give the same fit as in years", async () => {
    const { models, rate } = await analyse(invented, { intervals: [365, 730, 182.5, 547.5] });
    expectWithin(models[0].minus2_log_lik, 760.621781, 1e-4);
    expectWithin(rate("phi(.)p(.)", "phi").estimate ** 365, 0.66492, 2e-5);
  });

  test("must be as many as the gaps between occasions, and never reach a model of calendar years", async () => {
    await expect(analyse(invented, { intervals: [1, 2] })).rejects.toThrow(/has 2 values, and 5 occasions need 4/);
    const [histories, span] = [[{ history: "111", count: 1 }], { from: 2015, to: 2016 }];
    for (const uneven of [{ occasions: [2015, 2016, 2018] }, { occasions: [2015, 2016, 2017], intervals: [1, 0.5] }])
      expect(() => mArrays({ ...uneven, histories }, span)).toThrow(/not one year apart/);
  });
});
