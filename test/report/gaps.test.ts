import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { smallStudy, wordsOf } from "../support/small-study.ts";

test("a report given results writes their sections; after a failure it says which stage failed, and keeps the rest", () => {
  const study = smallStudy();
  const page = () => study.read("artifacts/report/index.html");
  const figures = () => study.table("report/figures.csv").map(({ figure }) => figure);
  study.run();
  const whole = page();
  expect(figures()).toEqual(["moult-curves", "moult-totals", "closure-effects", "pipeline"]);
  expect(wordsOf(whole)).toMatch(/1\. Moult counts About [\d,]+ adults moulted at Robben in 2010\/2011\./);
  expect(wordsOf(whole)).toContain(
    "demersus trace moult-totals Raw files: raw-data/moult-counts.csv. Earlier stages: read-moult-counts.",
  );
  expect(wordsOf(whole)).not.toMatch(/incomplete|NaN|undefined|Infinity/);

  const counts = study.read("raw-data/moult-counts.csv");
  study.append("raw-data/moult-counts.csv", ["2011-06-30,Robben,many,0"]);
  const { stage, failed } = study.run([], { status: 2 });
  expect(failed).toEqual(["read-moult-counts"]);
  expect(wordsOf(page())).toContain(
    "Robben This report is incomplete. The stage read-moult-counts failed, so it lacks the results of " +
      "moult-totals and moult-series. demersus run read-moult-counts shows why.",
  );
  expect(wordsOf(page())).not.toMatch(/Moult counts|trace moult-totals/);
  expect(figures()).toEqual(["closure-effects", "pipeline"]);
  expect(stage("report").branches).toEqual({ total: 2, ran: 1, cached: 1 });
  expect(study.read("artifacts/report/figures/pipeline.svg")).toContain("FAILED");
  expect(existsSync(study.path("artifacts/report/figures/moult-curves.png"))).toBe(false);

  study.write("raw-data/moult-counts.csv", counts);
  expect(study.run().ran).toEqual([]);
  expect(page()).toBe(whole);
});
