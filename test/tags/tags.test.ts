import fc from "fast-check";
import { expect, test } from "vitest";
import { cjsNegativeLogLikelihood } from "../../src/ecology/tags/cjs.ts";
import { mArrays, mArraysUpTo } from "../../src/ecology/tags/m-array.ts";
import * as stages from "../../stages/index.ts";
import { referenceSources } from "../support/robben.ts";
import { read, runStage } from "../support/stages.ts";
import { expectRelative, reference } from "../support/tables.ts";

async function filter(lines, settings = {}) {
  const reader = await read(stages.readTagRecords, ["band,date,colony,event,age", ...lines].join("\n"));
  const { value } = await runStage(
    stages.tagHistories,
    { records: reader.value },
    { colony: "Robben", firstYear: 2000, ...settings },
  );
  return { ...value, warnings: reader.warnings, anomalies: reader.files["anomalies.csv"] };
}

test("the encounter histories are identical to R's", async () => {
  const { histories, occasions, removals } = (await referenceSources()).histories;
  expect(histories).toEqual(
    reference("histories.csv.gz").map(({ history, count }) => ({ history, count: Number(count) })),
  );
  expect([occasions[0], occasions.at(-1)]).toEqual([1989, 2010]);
  expect(removals[0].recordsLeft + removals[0].recordsRemoved).toBe(72_181);
});

const records = [
  "resident,2000-05-01,Robben,banded,adult",
  "resident,2002-04-01,Robben,sighted,",
  "resident,2002-09-30,ROBBEN,Sighted,",
  "resident,2003-10-01,Robben,sighted,",
  "resident,2004-05-01,Robben,dead,",
  "chick,2000-05-01,Robben,banded,chick",
  "chick,2001-05-01,Robben,sighted,",
  "half-away,1999-05-01,Robben,banded,adult",
  "half-away,2001-05-01,Dassen,sighted,",
  "visitor,2000-05-01,Robben,banded,adult",
  "visitor,2000-12-01,Dassen,sighted,",
  "visitor,2001-01-01,Dassen,sighted,",
  "summer,2000-12-01,Robben,banded,adult",
];

test("each rule counts the birds and records that it removes, as worked by hand", async () => {
  const { histories, removals } = await filter(records);
  expect(histories).toEqual([
    { history: "010", count: 1 },
    { history: "101", count: 1 },
  ]);
  expect(removals.slice(2).map(Object.values)).toEqual([
    ["age_at_banding", 1, 2, 4, 11],
    ["recoveries", 0, 1, 4, 10],
    ["visitors", 1, 3, 3, 7],
    ["months", 1, 2, 2, 5],
    ["first_year", 0, 1, 2, 4],
  ]);
});

test("each rule is a setting", async () => {
  const settings = {
    bandedAs: ["adult", "chick"],
    dropRecoveries: false,
    mostAway: 1,
    months: [5, 12],
    firstYear: 1999,
  };
  expect((await filter(records, settings)).histories).toEqual([
    { history: "010000", count: 2 },
    { history: "010001", count: 1 },
    { history: "011000", count: 1 },
    { history: "101000", count: 1 },
  ]);
  await expect(filter(records, { colony: "Dyer" })).rejects.toThrow(/No bird .* "Dyer" \(.*visitors removed 4/);
});

test("records outside a life, bands issued twice and unbanded birds are listed with their lines", async () => {
  const { histories, warnings, anomalies, removals } = await filter([
    "a,2000-05-01,Robben,sighted,",
    "a,2001-05-01,Robben,banded,adult",
    "a,2002-05-01,Robben,banded,chick",
    "a,2003-05-01,Robben,dead,",
    "a,2003-05-01,Robben,sighted,",
    "a,2004-05-01,Robben,sighted,",
    "b,2001-05-01,Robben,sighted,",
  ]);
  expect(histories).toEqual([{ history: "0111", count: 1 }]);
  expect(anomalies).toBe(
    "line,band,anomaly\n2,a,before banding\n4,a,band issued twice\n7,a,after death\n8,b,no banding record\n",
  );
  expect(warnings.map((text) => /line (\d)/.exec(text)[1])).toEqual(["8", "2", "7", "4"]);
  expect(removals.slice(0, 2).map(({ recordsRemoved }) => recordsRemoved)).toEqual([1, 2]);
  await expect(filter(["a,2000-05-01,Robben,banded,"])).rejects.toThrow(/line 2, column 5 \(age\).*needs an age/);
});

/** The chance of a history, by following the bird through its hidden states: a route that shares nothing with m-arrays. */
function chanceOf(history, { survival, resighting, transience }) {
  const first = history.indexOf("1");
  let [alive, gone] = [1, 0];
  for (let i = first; i < history.length - 1; i++) {
    const phi = survival[i] * (i === first ? Math.exp(-transience[i]) : 1);
    const seen = history[i + 1] === "1";
    [alive, gone] = [alive * phi * (seen ? resighting[i] : 1 - resighting[i]), seen ? 0 : gone + alive * (1 - phi)];
  }
  return alive + gone;
}

test("the m-array likelihood equals the product over birds, also when later occasions are cut off", () => {
  const rates = fc.array(
    fc.integer({ min: 5, max: 95 }).map((n) => n / 100),
    { minLength: 5, maxLength: 5 },
  );
  const history = fc.integer({ min: 1, max: 63 }).map((bits) => bits.toString(2).padStart(6, "0"));
  const histories = fc.array(fc.record({ history, count: fc.integer({ min: 1, max: 9 }) }), { minLength: 1 });
  const model = fc.record({ survival: rates, resighting: rates, transience: rates });
  const property = fc.property(histories, model, fc.integer({ min: 2, max: 6 }), (histories, model, kept) => {
    const arrays = mArrays({ occasions: [1, 2, 3, 4, 5, 6], histories }, { from: 1, to: kept });
    const expected = histories
      .filter(({ history }) => history.slice(0, kept).includes("1"))
      .reduce((total, { history, count }) => total - count * Math.log(chanceOf(history.slice(0, kept), model)), 0);
    expectRelative(
      cjsNegativeLogLikelihood(arrays, { ...model, logSurvival: model.survival.map(Math.log) }),
      expected,
      1e-12,
    );
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test("a bird known before the first occasion in use is no first release", () => {
  const arrays = mArrays({ occasions: [1, 2, 3], histories: [{ history: "111", count: 4 }] }, { from: 2, to: 3 });
  expect(arrays).toEqual({ firstYear: 2, firstReleases: [[0, 0]], reReleases: [[4, 0]], cohortSightings: [[0]] });
});

test("a file with no records gives no histories", async () => {
  expect(await filter([])).toMatchObject({ histories: [], occasions: [] });
});

test("arrays that are cut off at a year equal those made without the later occasions", () => {
  const history = fc.integer({ min: 1, max: 63 }).map((bits) => bits.toString(2).padStart(6, "0"));
  const histories = fc.array(fc.record({ history, count: fc.integer({ min: 1, max: 9 }) }));
  const property = fc.property(histories, fc.integer({ min: 1, max: 6 }), (histories, last) => {
    const upTo = (to) => mArrays({ occasions: [1, 2, 3, 4, 5, 6], histories }, { from: 1, to });
    expect(mArraysUpTo(upTo(6), last)).toEqual(upTo(last));
  });
  fc.assert(property, { seed: 7 });
});
