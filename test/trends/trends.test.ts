// All counts here are simulated.
import { describe, expect, test } from "vitest";
import { range } from "../../src/numerics/summaries.ts";
import { readColonyCounts } from "../../stages/trends/read-colony-counts.ts";
import { trendsSection } from "../../stages/trends/sections/trends-section.ts";
import { trends } from "../../stages/trends/trends.ts";
import { read, runStage } from "../support/stages.ts";
import { demersus, Study } from "../support/study.ts";
import { expectWithin, only, tableOf } from "../support/tables.ts";
import { asLong, asWide, simulatedCounts } from "./simulated-counts.ts";

const drifts = { North: -0.08, South: -0.04, East: 0.02, West: -0.1 };
const counts = simulatedCounts({ drifts, years: 24 });
const fit = (rows, settings = {}) => runStage(trends, { counts: rows }, { generation: 7, draws: 400, ...settings });
const series = (colony, first, values) => values.map((pairs, t) => ({ year: first + t, colony, pairs }));

// From bench/peers/trends.R, which samples every state in JAGS: 4 chains of 40,000 draws.
test.each([
  ["three generations", counts, [1993, 2013], [-57.38, -69.21, -40.22], 0.2077],
  ["two", simulatedCounts({ drifts, years: 14, sigma: 0.1 }), [1991, 2011], [-82.52, -89.56, -68.54], 0.1586],
])("counts over %s give the change that JAGS gives", async (_, rows, window, [change, lower, upper], sigma) => {
  const result = await fit(rows, { draws: 20_000 });
  const [row] = tableOf(result, "decline.csv");
  expect([row.from, row.to].map(Number)).toEqual(window);
  expectWithin(row.change, change, 0.3);
  expectWithin(row.lower, lower, 0.5);
  expectWithin(row.upper, upper, 1);
  expectWithin(row.process_sd, sigma, 0.01);
  expect(result.warnings.join()).toMatch(window[1] === 2011 ? /projected after 2003.*A4/ : /^$/);
});

test("a steady fall of a tenth a year gives the closed form, over one year less than three generations", async () => {
  const rows = series(
    "Steady",
    1990,
    range(0, 29).map((t) => 1e6 * 0.9 ** t),
  );
  const result = await fit(rows, { countSd: 0, draws: 4000 });
  const { change, growth, total, colonies, shares, category } = result.value.fits[0];
  expectWithin(change.estimate, 100 * (0.9 ** 20 - 1), 0.05);
  for (const rate of [growth, colonies[0].drift]) expectWithin(rate.estimate, Math.log(0.9), 0.002);
  expectWithin(colonies[0].change.estimate, change.estimate, 0.05);
  expectWithin(total[10].estimate / 0.9 ** 10, 1e6, 2000);
  expect(total.map(({ projected }) => projected).indexOf(true)).toBe(30);
  expect([category, shares]).toEqual(["critical", { critical: 1, endangered: 0, vulnerable: 0, lesser: 0 }]);
  expectWithin(only(tableOf(result, "headlines.csv"), { quantity: "latest_total" }).estimate / 0.9 ** 29, 1e6, 2000);
});

test("across a gap, a lone colony's mean total is its median: the correction takes out the skew", async () => {
  const rows = simulatedCounts({ drifts: { Lone: 0 }, years: 30, sigma: 0.4, missed: 0 });
  const { total, colonies } = (await fit(rows.toSpliced(14, 9), { draws: 10_000 })).value.fits[0];
  expectWithin(total[18].estimate / colonies[0].years[18].estimate, 1, 0.04);
});

test("a young colony that grows fast is projected to rise", async () => {
  const { change } = (await fit(series("New", 2010, [10, 16, 27, 44, 70, 120, 190, 310]))).value.fits[0];
  expectWithin(change.estimate / 100 + 1, (4 * 310) / 16, 12);
});

test("the unit of the counts and the order of the rows change nothing", async () => {
  const scaled = counts.map((row) => ({ ...row, pairs: row.pairs / 1000 })).reverse();
  const [a, b] = [await fit(counts), await fit(scaled)].map(({ value }) => value.fits[0]);
  expectWithin(a.change.estimate, b.change.estimate, 1e-6);
  expectWithin(a.total[5].upper, 1000 * b.total[5].upper, 1e-4);
});

test("regions and windows ahead are separate fits, after that of all colonies", async () => {
  const regions = [{ name: "Rising", colonies: ["east"] }];
  const result = await fit(counts, { regions, ahead: [4] });
  expect(result.files["decline.csv"]).toMatch(/^region,from,to,change,lower,upper,critical,endangered,vulnerable,/);
  expect(
    tableOf(result, "decline.csv").map((it) => [it.region, it.from, it.to, it.colonies, it.projected_years].join()),
  ).toEqual(["All colonies,1993,2013,4,0", "Rising,1993,2013,1,0", "All colonies,1997,2017,4,4"]);
  const [all, region, ahead] = result.value.fits;
  expect(all).toEqual((await fit(counts)).value.fits[0]);
  expect(region.change).toEqual((await fit(counts, { name: "Rising", colonies: ["East"] })).value.fits[0].change);
  expect([ahead.total[0].year, result.warnings]).toEqual([1996, []]);
  const quantities = tableOf(result, "headlines.csv").map(({ quantity }) => quantity);
  expect(quantities).toEqual(["change", "change_in_rising", "change_ahead_4", "latest_total"]);
});

describe("counts that cannot be taken as they are", () => {
  test("0 is read as 0.1, with a warning, unless real counts are smaller", async () => {
    const gone = (pairs) => [...counts, ...series("Gone", 1990, [30, 12, 3, pairs, pairs])];
    const zeros = await fit(gone(0));
    expect(zeros.value).toEqual((await fit(gone(0.1))).value);
    expect(zeros.warnings[0]).toMatch(/2 counts of 0 are read as 0.1.*Gone/);
    await expect(fit(series("Index", 1990, [0.04, 0.02, 0]))).rejects.toThrow(/more than the 0.04 of Index in 1990/);
  });

  test("a colony that was counted once is left out, and named", async () => {
    const result = await fit([...counts, ...series("Once", 1980, [5000])]);
    expect(result.value).toEqual((await fit(counts)).value);
    expect(result.warnings).toEqual([expect.stringMatching(/only one year: Once/)]);
  });

  test("a large colony that is no longer counted makes the change unreliable, and says so", async () => {
    const result = await fit([...counts, ...series("Forgotten", 1990, [9000, 9400, 9100])], { draws: 2000 });
    expect(tableOf(result, "headlines.csv")[0].caveats).toMatch(/unreliable.*Forgotten/);
    expect(result.warnings).toHaveLength(1);
  });

  test.each([
    [[], {}, /no colony that was counted twice/],
    [series("Two", 2000, [5, 6]), {}, /counts only in 2000-2001/],
    [counts, { regions: [{ name: "Up", colonies: ["Nort"] }] }, /"Nort" in the region "Up".*Did you mean "North"/],
    [counts, { generation: 10, ahead: [2] }, /needs counts from 1985.*7 or more/],
    [counts, { ahead: [20] }, /three years of counts/],
  ])("what cannot be fitted is refused (%#)", async (rows, settings, message) => {
    await expect(fit(rows, settings)).rejects.toThrow(message);
  });
});

test("a wide table, a long one and a lone series are all read", async () => {
  const { value } = await read(readColonyCounts, asLong(counts));
  expect(value).toHaveLength(counts.length);
  for (const text of [asWide(counts), asLong(counts, "Year,Site,Count")])
    expect((await read(readColonyCounts, text)).value).toEqual(value);
  expect((await read(readColonyCounts, "year,count\n2001,5\n2002,\n2003,0\n")).value.map((it) => it.pairs)).toEqual([
    5, 0,
  ]);
});

test("the total of chosen colonies goes by their names", async () => {
  expect((await fit(counts, { colonies: ["East", "West"] })).value.fits[0].region).toBe("East, West");
});

test("the section says what was found, and marks simulated counts", async () => {
  const { value } = await fit(counts, { unit: "pups" });
  const { finding } = (await runStage(trendsSection, { trends: value }, {}, "simulated")).value;
  expect(finding.text).toMatch(
    /^The number of pups fell by 5\d% between 1993 and 2013 \(95% interval 4\d% to [67]\d%\).* Endangered,/,
  );
  expect(finding.cautions).toEqual(["Rests on simulated input"]);
});

test("the section names a graver category in a window that ends ahead, and no other", async () => {
  const [now] = (await fit(counts)).value.fits;
  const said = async (category) => {
    const ahead = { ...now, ahead: 5, to: 2018, category, change: { estimate: -85, lower: -90, upper: -75 } };
    return (await runStage(trendsSection, { trends: { unit: "pups", generation: 7, fits: [now, ahead] } })).value
      .finding.text;
  };
  expect(await said("critical")).toMatch(/Projected to 2018, the decline is 85%.* Critically Endangered\.$/);
  expect(await said("endangered")).not.toMatch(/Projected/);
});

test("`trend` prints decline.csv in a pipe, and refuses bad input with status 2", () => {
  const { root } = Study.with({ "wide.csv": asWide(counts) });
  const trend = (...args) => demersus(["trend", "wide.csv", "--draws", "400", ...args], { cwd: root });
  const { stdout, stderr } = trend("--generation", "7", "--region", "Two=North, West");
  expect(stdout, stderr).toMatch(/^region,from,to,.*\nAll colonies,1993,2013,-5.*\nTwo,1993,2013,-[789].*\n$/);
  expect(trend()).toMatchObject({ status: 2, stderr: expect.stringContaining("--generation") });
  expect(trend("--generation", "0.2")).toMatchObject({ status: 2, stderr: expect.stringContaining("--generation:") });
});

test("a last year far beyond the others is named, since the window of the decline ends there", async () => {
  const warningsFor = async (...years) => {
    const counts = years.map((year, i) => ({ year, colony: "Dyer", pairs: 100 - i }));
    return (await runStage(trends, { counts }, { generation: 1, draws: 200 })).warnings;
  };
  expect(await warningsFor(2020, 2021, 2022, 2023, 2042)).toEqual([
    expect.stringMatching(/counts of 2042 \(Dyer\) come 19 years after all the others/),
  ]);
  expect(await warningsFor(1956, 1979, 1991, 2000, 2019)).toEqual([]);
});
