import { expect, test } from "vitest";
import { differences, Study } from "../support/study.ts";
import { expectWithin, only } from "../support/tables.ts";

const linesOf = (study, file) => study.read(`raw-data/${file}`).trim().split("\n").slice(1);

/** The last season's counts again, some years later and a tenth lower. */
function laterCounts(study, years, until = "9999") {
  return linesOf(study, "moult-counts.csv")
    .map((line) => line.split(","))
    .filter(([date]) => date >= "2011-07-01" && date < until && date <= "2012-06-30" && date !== "2012-02-29")
    .map(([date, colony, ...counts]) =>
      [Number(date.slice(0, 4)) + years + date.slice(4), colony, ...counts.map((n) => Math.round(0.9 * n))].join(),
    );
}

/** A third of the birds seen in 2010 are seen again, and fifty are banded. */
function laterTags(study, year) {
  const seen = linesOf(study, "tag-records.csv").filter((line) => /,2010-0[4-9]-..,Robben,sighted/.test(line));
  return [
    ...seen.filter((_, i) => i % 3 === 0).map((line) => `${line.split(",")[0]},${year}-05-15,Robben,sighted,`),
    ...Array.from({ length: 50 }, (_, i) => `N${year}${i},${year}-06-01,Robben,banded,adult`),
  ];
}

const lastYear = (study, fit) => study.table(`${fit}/annual.csv`).at(-1).year;

test("a season of counts and a year of tag records extend the fit by a year, and only what needs them reruns", () => {
  const study = Study.robben();
  study.append("raw-data/moult-counts.csv", laterCounts(study, 1));
  study.append("raw-data/tag-records.csv", laterTags(study, 2011));
  // The samplers are slow, so status speaks for the stages after the mode.
  const { ran, stage, stderr } = study.run(["retrospective", "population-data"]);
  const pending = JSON.parse(study.command("status", "--json").stdout).stages.filter(
    ({ state }) => state !== "current",
  );

  const touched = [...ran, ...pending.map(({ name }) => name)];
  const needing = ["fit-population", "held-back-fit", "advice", "fit-posterior", "tag-survival", "report"];
  expect(touched).toEqual(expect.arrayContaining(needing));
  expect(touched.filter((name) => /published|^glms|futures|^closed-|^closure-|scorecard/.test(name))).toEqual([]);
  // The appended rows reach the lead fit without the stand-ins that they follow.
  expect(study.table("population-data/data.csv").at(-1)).toMatchObject({ year: "2012", origin: "transcribed" });
  expect(study.table("real-moult-totals/totals.csv").map(({ season }) => season)).toEqual(["2012/2013", "2012/2013"]);
  expect(stage("retrospective").branches).toEqual({ total: 5, ran: 1, cached: 4 });
  expect(stage("moult-totals").branches).toEqual({ total: 50, ran: 2, cached: 48 });
  expect(study.table("fit-mode/annual.csv").at(-1)).toMatchObject({ year: "2012", converged: "true" });
  expect(only(study.table("fit-mode/parameters.csv"), { parameter: "resighting_2011" }).se).not.toBe("");
  expect(lastYear(study, "fit-published")).toBe("2011");
  expect(study.table("moult-series/series.csv").at(-1)).toMatchObject({ season: "2012/2013", source: "counts" });
  expect(stderr).toMatch(/rows of raw-data\/tag-records.csv are simulated stand-ins/);
});

test("a season in progress is left out and named, and no fit reruns", () => {
  const study = Study.light();
  study.append("raw-data/moult-counts.csv", laterCounts(study, 1, "2012-02-01"));
  const { ran, stderr } = study.run();
  expect(stderr).toContain("Season 2012/2013 is left out: it is still in progress");
  expect(study.read("artifacts/report/index.html")).toContain("Season 2012/2013 is left out");
  expect(ran.filter((name) => /^fit|projections/.test(name))).toEqual([]);
  expect(study.run().stderr).toContain("Season 2012/2013 is left out");
});

test("a season without its survey waits for it; a record survey then rescales the index, but not the published fit", () => {
  const study = Study.light();
  const before = study.results();
  study.append("raw-data/moult-counts.csv", [...laterCounts(study, 1), ...laterCounts(study, 2)]);
  study.append("raw-data/tag-records.csv", laterTags(study, 2014));
  const { stage, stderr } = study.run(["advice"]);
  expect(stage("projections").branches).toEqual({ total: 12, ran: 6, cached: 6 });
  expect(study.table("projections/ratios.csv").find(({ fit }) => fit === "mode")).toMatchObject({
    first_year: "2013",
    last_year: "2023",
  });
  expect(stderr).toContain("Season 2013/2014 is left out: there is no november survey of 2013");
  expect(stderr).toContain("The tag records of 2014 are left out");
  expect(lastYear(study, "fit-mode")).toBe("2012");

  study.append("raw-data/survey-strata.csv", ["2013,november,A-C,sardine,2686236", "2013,november,D-E,sardine,100000"]);
  expect(study.run().ran).not.toContain("fit-published");
  expect(study.table("fit-mode/annual.csv").at(-1)).toMatchObject({ year: "2013", converged: "true" });
  expectWithin(only(study.table("fit-mode/annual.csv"), { year: 2003 }).sardine_index, 0.5, 1e-12);
  expect(differences(before, study.results()).filter((name) => name.includes("published"))).toEqual([]);
  expect(study.read("artifacts/report/index.html")).toMatch(
    /rescaled .* 2,686,236 t\. The fit “[^”]*” keeps its own scale of 1,343,118 t/,
  );
});

test("an appended response joins the regressions, unless it lacks its catch", () => {
  const study = Study.light();
  study.append("raw-data/active-nest-ratio.csv", ["2012,Robben,0.73", "2012,Dassen,0.56", "2013,Dassen,0.5"]);
  expect(study.run(["glms"]).stderr).toMatch(/Dassen 2013 has no catch within 20 nmi, and is left out/);
  const sizes = study.table("glms/spreads.csv").filter(({ response }) => response === "active_nest_ratio");
  expect(new Set(sizes.map(({ analysis, n }) => `${analysis}: ${n}`))).toEqual(new Set(["2010: 21", "2013: 27"]));
});

test("a regression that cannot be estimated is named, and the others stand", () => {
  const study = Study.light();
  study.replace("raw-data/catches.csv", /(Bird,30,sardine),\d+/g, "$1,0");
  expect(study.run(["glms"]).stderr).toMatch(
    /No estimates for 2013 path_length, Eastern Cape, model A, sardine, 30 nmi: lambda_bird/,
  );
  expect(study.table("glms/spreads.csv")).toHaveLength(120 - 6);
});
