import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { expectedCount, seasonTotal } from "../../src/ecology/moult/curve.ts";
import { priorsFrom } from "../../src/ecology/moult/refinements.ts";
import { dateInSeason, dayOfSeason, seasonLabel, seasonLength, seasonOf } from "../../src/ecology/moult/season.ts";
import { simulateSeason } from "../../src/ecology/moult/simulate.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { mean, range } from "../../src/numerics/summaries.ts";
import * as stages from "../../stages/index.ts";
import { readRaw } from "../support/robben.ts";
import { read, runStage } from "../support/stages.ts";
import { expectWithin, fixturePath, only, readBytes, readCsv, reference, repository } from "../support/tables.ts";

test("every season and plumage matches SciPy's best of 64 starts", async () => {
  const counts = (await read(stages.readMoultCounts, readBytes(fixturePath("robben-simulated/moult-counts.csv"))))
    .value;
  const { files, warnings } = await runStage(stages.moultTotals, { counts });
  const actual = parse(files["totals.csv"], { columns: true });
  expect(actual).toHaveLength(48);
  for (const expected of reference("moult-totals.csv")) {
    const { colony, season, plumage, n_counts } = expected;
    const row = only(actual, {
      colony,
      season,
      plumage,
      n_counts,
      converged: true,
      at_bound: expected.at_bound.toLowerCase(),
    });
    expectWithin(row.nll, expected.nll, 0.01, `${season} ${plumage}`);
    for (const column of ["total", "poisson_cv", "dispersion", "cv"])
      expectWithin(row[column] / expected[column], 1, 0.005, column);
    expectWithin(row.linear_total / expected.linear_total, 1, 1e-9);
    expect(Number(row.peak1_day)).toBeLessThanOrEqual(Number(row.peak2_day));
  }
  // SciPy's total for this season is 11% above the linear one, with an sd on its bound.
  expect(warnings).toEqual([expect.stringMatching(/2009\/2010 adults: .*spike/)]);
});

test("the printed curves give Table 2.2 within 1.5 birds, bar the juveniles of 2006/2007", async () => {
  const printed = readCsv(join(repository, "raw-data/moult-totals.csv"));
  const curves = await readRaw(stages.readMoultCurves, "moult-curves.csv");
  const misses = curves.flatMap(({ season, plumage, curve }) => {
    const total = seasonTotal(curve, seasonLength(season), 12.7);
    const listed = only(printed, { season: seasonLabel(season) })[`${plumage}s`];
    return Math.abs(total - listed) <= 1.5 ? [] : [[season, plumage, Math.round(total), listed]];
  });
  expect(curves).toHaveLength(48);
  expect(misses).toEqual([[2006, "juvenile", 1921, "1889"]]);
});

test("a season runs from 1 July to 30 June, leap days included", () => {
  expect(["2011-06-30", "2011-07-01", "2012-06-30"].map(seasonOf)).toEqual([2010, 2011, 2011]);
  expect([2010, 2011].map(seasonLength)).toEqual([365, 366]);
  expect([dayOfSeason(2011, "2011-07-01"), dayOfSeason(2011, "2012-03-01")]).toEqual([1, 245]);
});

const curve = [
  { n: 60_000, peak: 160, sd: 20 },
  { n: 20_000, peak: 200, sd: 55 },
];
const fortnightly = range(0, 25).map((i) => 5 + 14 * i);
const countsOn = (season, days, extra = {}) =>
  days.map((day) => {
    const adults = Math.round(expectedCount(curve, day));
    return {
      date: dateInSeason(season, day),
      colony: "Robben",
      adults,
      juveniles: Math.round(adults / 4),
      exclude: null,
      simulated: false,
      ...extra,
    };
  });
const totalsOf = (counts) => runStage(stages.moultTotals, { counts });

test("counts that lie on a curve return its total, whatever is excluded or missing", async () => {
  const spoilt = [...countsOn(2001, [150], { adults: 9, exclude: "fog" }), ...countsOn(2001, [165], { adults: null })];
  const { value, warnings } = await totalsOf([...countsOn(2001, fortnightly), ...spoilt]);
  expect(warnings).toEqual([]);
  expect(value.map(({ visits }) => visits.length)).toEqual([26, 27]);
  expectWithin(value[0].total / seasonTotal(curve, 365, 12.7), 1, 0.001);
});

test.each([
  ["too few counts", [20, 100, 150, 200, 300], /too few counts \(5\)/],
  ["few counts", [20, 60, 110, 135, 160, 185, 215, 250, 300], /9 counts are few/],
  ["a long gap at the peak", fortnightly.filter((day) => day < 130 || day > 190), /gap of 84 days/],
  ["no count before the peak", fortnightly.filter((day) => day > 165), /gap of 172 days/],
  ["counts that stop before March", fortnightly.filter((day) => day < 240), /still in progress/],
])("a season with %s is named in a warning", async (_, days, message) => {
  const { warnings } = await totalsOf(countsOn(2001, days));
  expect(warnings.find((text) => text.startsWith("Robben 2001/2002 adults"))).toMatch(message);
});

test("a season in progress moves no earlier CV", async () => {
  const finished = countsOn(2001, fortnightly);
  const noisy = countsOn(2002, fortnightly.slice(0, 16)).map((row, i) => ({
    ...row,
    adults: row.adults * (1 + (i % 2)),
  }));
  expect((await totalsOf([...finished, ...noisy])).value[0].cv).toBe((await totalsOf(finished)).value[0].cv);
});

const countsOf = (adults, firstDay) =>
  countsOn(
    2001,
    adults.map((_, i) => firstDay + 7 * i),
  ).map((row, i) => ({ ...row, adults: adults[i], juveniles: null }));

test("a curve that runs away where nobody counted gives no total, and a season in progress keeps its other warnings", async () => {
  const { value, warnings } = await totalsOf(countsOf([11, 0, 1, 4, 4, 20, 30, 33], 160));
  expect(value).toMatchObject([{ total: null, cv: null, fit: null }]);
  expect(warnings).toEqual([expect.stringMatching(/still in progress.*far above every count/)]);
});

test.each([
  [[2, 0, 1, 0, 5, 1, 300, 6, 7, 8, 3, 2, 1, 0], /most of the birds are in the one count of 2002-01-28/],
  [[0, 0, 1, 1, 2, 4, 3, 4, 2, 1, 1, 0, 0, 0], /too few birds/],
])("the weekly counts %j get a warning", async (adults, message) => {
  expect((await totalsOf(countsOf(adults, 170))).warnings[0]).toMatch(message);
});

describe("the refinements", () => {
  const simulated = (season, shape, keep = () => true) =>
    simulateSeason(
      { season, visits: 24, curves: { adult: shape, juvenile: shape }, dispersion: { adult: 3, juvenile: 1 } },
      randomStream("refinements", season),
    )
      .filter(({ date }) => keep(dayOfSeason(season, date)))
      .map((row) => ({ ...row, colony: "Robben", juveniles: null, exclude: null, simulated: true }));
  const fit = async (counts, settings) => (await runStage(stages.moultTotals, { counts }, settings)).value;

  test("quasi-AIC mostly gives one curve to one pulse, two to two, and a total to a season of five counts", async () => {
    const single = [curve[0], { ...curve[1], n: 0 }];
    const counts = [
      ...range(2001, 2010).map((season) => simulated(season, single)),
      ...range(2011, 2013).map((season) => simulated(season, curve)),
      simulated(2014, single, (day) => day > 122 && day < 198),
    ];
    const totals = await fit(counts.flat(), { components: "qaic" });
    const components = totals.map((it) => it.fit.components);
    // Three spare parameters sometimes win by chance.
    expect(components.slice(0, 10).filter((n) => n === 1).length).toBeGreaterThanOrEqual(7);
    expect([...components.slice(10), totals[13].visits.length]).toEqual([2, 2, 2, 1, 5]);
    expectWithin(Math.log((totals[13].total * 12.7) / 60_000), 0, 3 * totals[13].cv);
  });

  test("priors bring seasons that miss their peak nearer the truth, keep their warnings, and need three other seasons", async () => {
    const counts = range(2001, 2012).flatMap((season) =>
      simulated(season, curve, (day) => season < 2007 || Math.abs(day - 160) > 30),
    );
    const [plain, refined] = [(await fit(counts)).slice(6), (await fit(counts, { priors: true })).slice(6)];
    const error = (totals) =>
      mean(totals.map(({ total }) => Math.abs(Math.log(total / seasonTotal(curve, 365, 12.7)))));
    expect(error(refined)).toBeLessThan(Math.min(0.2, error(plain.filter(({ total }) => total)) / 1.5));
    for (const { doubts } of refined) expect(doubts.join()).toContain("gap");
    const [alone] = await fit(simulated(2001, curve), { priors: true });
    expect([alone.fit.withPriors, alone.doubts]).toEqual([false, [expect.stringContaining("no priors")]]);
  });
});

describe("the series", async () => {
  const listed = [2000, 2001].map((season) => ({
    colony: "robben",
    season,
    counts: 9,
    adults: 100,
    adultsCv: 0.1,
    juveniles: 25,
    juvenileProportion: 0.2,
  }));
  const counts = [
    ...countsOn(2001, fortnightly),
    ...countsOn(2002, fortnightly),
    ...countsOn(2003, fortnightly.slice(0, 9)),
  ];
  const counted = (await totalsOf(counts)).value;
  const merge = (settings, from = counted) =>
    runStage(stages.moultSeries, { listed, counted: from }, { colony: "Robben", ...settings });

  test("prefers the table, says which real counts it passed over, and names what it leaves out", async () => {
    const { value, warnings } = await merge();
    expect(value.seasons.map(({ season, source }) => `${season} ${source}`)).toEqual([
      "2000 table",
      "2001 table",
      "2002 counts",
    ]);
    expectWithin(value.seasons[2].juvenileProportion, 0.2, 0.001);
    expect(warnings).toEqual([
      expect.stringMatching(/2003\/2004 is left out: it is still in progress/),
      expect.stringMatching(/2001\/2002 are passed over/),
    ]);
    const simulated = counted.map((total) => ({ ...total, simulated: true }));
    expect((await merge({}, simulated)).warnings.join()).not.toContain("passed over");
  });

  test("prefers the counts when told to", async () => {
    expect((await merge({ prefer: "counts" })).value.seasons.map(({ source }) => source)).toEqual([
      "table",
      "counts",
      "counts",
    ]);
  });

  test("points out a colony that is nearly the study's, and refuses one that is absent", async () => {
    const renamed = counted.map((total) => ({ ...total, colony: "Robben Island" }));
    expect((await merge({}, renamed)).warnings).toEqual([expect.stringContaining('"Robben Island"')]);
    await expect(merge({ colony: "Dassen" })).rejects.toThrow(/not "Dassen"/);
  });
});

test("simulated counts have the curve's mean and the stated dispersion", () => {
  const setting = {
    season: 2001,
    visits: 26,
    curves: { adult: curve, juvenile: curve },
    dispersion: { adult: 4, juvenile: 1 },
  };
  const rows = range(1, 500)
    .flatMap((i) => simulateSeason(setting, randomStream("counts", i)))
    .map((row) => ({ ...row, expected: expectedCount(curve, dayOfSeason(2001, row.date)) }))
    .filter(({ expected }) => expected > 50);
  const residuals = (column) => rows.map((row) => (row[column] - row.expected) / Math.sqrt(row.expected));
  expectWithin(mean(residuals("adults")), 0, (4 * 4) / Math.sqrt(rows.length));
  expectWithin(Math.sqrt(mean(residuals("adults").map((r) => r * r))), 4, 0.15);
  expectWithin(Math.sqrt(mean(residuals("juveniles").map((r) => r * r))), 1, 0.04);
});

test("a prior has the median and R's mad() of the other seasons, and no less than the least spread", () => {
  const others = [100, 110, 120, 140, 200].map((peak) => ({ components: 1, curve: [{ n: 1, peak, sd: 20 }] }));
  const [{ peak, lnSd }] = priorsFrom(others);
  expect([peak.mean, lnSd]).toEqual([120, { mean: Math.log(20), sd: 0.15 }]);
  expectWithin(peak.sd, 29.652, 1e-9);
});
