// The shipped study through the real command, with no edit to its config unless a test says so.
import { existsSync, rmSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { demersus, Study, scratchFolder } from "../support/study.ts";
import { fixturePath, only, readBytes } from "../support/tables.ts";

const shipped = new Study();
const copy = () => shipped.copyTo(scratchFolder());
const linesOf = (study, file) => study.read(`raw-data/${file}`).trim().split("\n").slice(1);
const ratioOf = (study) => only(study.table("advice/headlines.csv"), { quantity: "fishing_ratio_1999-2012" });

beforeAll(() => {
  expect(demersus(["init", shipped.root]).status).toBe(0);
  shipped.run(["advice"]);
});

/** The counts of 2011/2012 again, some years later and with one more bird, so that they are no stand-in's. */
const laterCounts = (study, years) =>
  linesOf(study, "moult-counts.csv")
    .map((line) => line.split(","))
    .filter(([date]) => "2011-07" < date && date < "2012-07" && !date.endsWith("02-29"))
    .map(([date, colony, adults, young]) =>
      [+date.slice(0, 4) + years + date.slice(4), colony, +adults + 1, young].join(),
    );

test("the lead is converged, and rests on no simulated row", () => {
  expect(ratioOf(shipped)).toMatchObject({ fit: "population", converged: "true", lead: "true", last_year: "2022" });
  expect(shipped.table("advice/headlines.csv").filter(({ origin }) => origin === "simulated")).toEqual([]);
  expect(shipped.table("population-data/data.csv").filter((row) => row.tag_series !== "")).toEqual([]);
});

test("three more years, one with no survey and another with no moult season, move the lead on by three", () => {
  const study = copy();
  study.append("raw-data/moult-counts.csv", [...laterCounts(study, 2), ...laterCounts(study, 3)]);
  study.append("raw-data/nest-counts.csv", ["2012,Robben,1650", "2013,Robben,1400", "2014,Robben,1200"]);
  study.append("raw-data/survey-strata.csv", ["2014,november,A-C,sardine,250000", "2014,november,D-E,sardine,150000"]);
  expect(study.command("check").status).toBe(0);
  const { stderr } = study.run(["advice", "model-data"]);
  const added = study.table("population-data/data.csv").slice(-3);
  expect(added.map((row) => [row.year, row.moulting_females !== "", row.prey !== ""])).toEqual([
    ["2012", false, true],
    ["2013", true, false],
    ["2014", true, true],
  ]);
  expect(ratioOf(study)).toMatchObject({ first_year: "2015", last_year: "2025", converged: "true" });
  expect(ratioOf(study).origin).not.toBe("simulated");
  expect(stderr).toContain("The thesis's model ends in 2011");
  expect(study.table("advice/headlines.csv").at(-1).caveats).toContain("over 2012-2022, and the advice over 2015-2025");
});

test("without the stand-ins the advice is the same, and what needed them is named", () => {
  const study = copy();
  for (const name of ["moult-counts", "tag-records"]) rmSync(study.path(`raw-data/${name}.csv`));
  expect(study.command("check").status).toBe(0);
  const { stderr, stages, ran } = study.run(["advice", "section-moult", "section-tags", "tag-fit"]);
  expect(stderr).toMatch(/no file of moult counts, so all that needs them is left out/);
  expect(stderr).toMatch(/no file of tag records, so all that needs them is left out/);
  expect(stages.filter(({ origin }) => origin === "simulated")).toEqual([]);
  expect(ran).not.toContain("fit-population");
  expect(study.read("artifacts/advice/answer.txt")).toBe(shipped.read("artifacts/advice/answer.txt"));
});

test("a user's tag records give the same data, whether they follow the stand-in or take its place", () => {
  const own = readBytes(fixturePath("robben-simulated/tag-records.csv.gz")).toString();
  const [appended, replaced] = [copy(), copy()];
  appended.append("raw-data/tag-records.csv", own.trim().split("\n").slice(1));
  replaced.write("raw-data/tag-records.csv", own);
  const [first, second] = [appended, replaced].map((study) => {
    expect(study.run(["population-data"]).stage("population-data").origin).not.toBe("simulated");
    return ["real-tag-histories/histories.csv", "population-data/data.csv"].map((name) => study.table(name));
  });
  expect(first).toEqual(second);
  expect(only(first[1], { year: 2005 })).toMatchObject({ tag_series: "band", survival: "" });
});

test("check and run both accept a blank CV and a missing survey, and say what they do", () => {
  const study = copy();
  study.replace("raw-data/moult-totals.csv", "3745,0.072", "3745,");
  study.replace("raw-data/survey-strata.csv", /^2006,november.*\n/gm, "");
  const { status, stdout } = study.command("check");
  expect([status, stdout]).toEqual([0, expect.stringContaining("november sardine for 2006")]);
  const { stderr } = study.run(["population-data", "sardine-futures", "model-data", "published-projections"]);
  expect(stderr).toContain("CV is blank in 2008/2009, and is taken as 0.408");
  expect(stderr).toContain("The thesis's model ends in 2005");
  expect(study.table("population-data/data.csv")).toHaveLength(24);
});

test("a lead that did not converge is printed last, with no answer, and release warns of it", () => {
  const study = copy();
  study.replace("pipeline.config.ts", "const model = {", "$& warmup: 100, draws: 20, thin: 1,");
  study.replace("pipeline.config.ts", /stages: \[[\s\S]*onRequest: .*/, "stages: [advice],");
  const { stdout } = study.command("run");
  expect(stdout).toMatch(/From "published"[\s\S]*From "population".*DID NOT CONVERGE/);
  expect(existsSync(study.path("artifacts/advice/answer.txt"))).toBe(false);
  expect(study.command("release", "trial").stderr).toMatch(/fit-population.*did not converge\. Headline numbers/s);
});
