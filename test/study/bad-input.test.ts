import { readdirSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { differences, Study } from "../support/study.ts";

test("a bad cell exits 2 with file, line, column and remedy, stops only its dependants and leaves earlier results", () => {
  const study = Study.robben();
  const before = study.results();
  study.replace("raw-data/catches.csv", "1990,Robben,15,sardine,5262", "1990,Robben,15,sardine,5262 t");
  const { stderr, failed, skipped } = study.run([], { status: 2 });
  expect(stderr).toContain('raw-data/catches.csv, line 8, column 5 (tonnes): "5262 t" is not a number. Write digits');
  expect(failed).toEqual(["read-catches"]);
  expect(skipped).toEqual([
    "closure-power",
    "glms",
    "regression-cells",
    "scorecard",
    "section-reproduction",
    "survival-glms",
    "thesis-survival-glms",
  ]);
  expect(differences(before, study.results()).filter((name) => !/^(report\/|section-)/.test(name))).toEqual([]);
  expect(study.read("artifacts/report/index.html")).toContain("The stage read-catches failed");
});

test("a missing file exits 2, a season missing inside the thesis's series ends it, and both say how to go on", () => {
  const study = Study.light();
  rmSync(study.path("raw-data/foraging.csv"));
  study.replace("raw-data/moult-totals.csv", /^1995\/1996.*\n/m, "");
  const { stderr, failed, stage } = study.run(["glms", "fit-published", "moult-series"], { status: 2 });
  expect(failed).toEqual(["read-foraging"]);
  expect(stderr).toContain("raw-data/foraging.csv is missing. Put it back");
  expect(stderr).toMatch(/ends in 1994: season 1995\/1996 at Robben is missing.*Add its counts/);
  expect(stage("moult-series").origin).toBe("simulated");
});

test("a fit that did not converge says so wherever its numbers appear", () => {
  const study = Study.light();
  study.replace("pipeline.config.ts", "sigmaTilde: 0.088", "sigmaTilde: 0.088, maxIterations: 1");
  expect(study.run().stderr).toMatch(/fit-mode: The fit did not converge/);
  for (const file of ["parameters", "components", "annual"]) {
    expect(new Set(study.table(`fit-mode/${file}.csv`).map(({ converged }) => converged))).toEqual(new Set(["false"]));
  }
  for (const { fit, converged } of study.table("projections/ratios.csv"))
    expect(converged).toBe(String(fit === "published"));
  for (const file of ["index.html", "figures/fit-counts.svg", "figures/projections.svg", "figures/projections.csv"]) {
    expect(study.read(`artifacts/report/${file}`)).toContain("did not converge");
  }
});

test("a colony named like markup or a formula stays text in the report and the tables", () => {
  const study = Study.light();
  const name = "=<script>alert(1)</script>";
  for (const file of readdirSync(study.path("raw-data")).filter((it) => it.endsWith(".csv"))) {
    study.write(`raw-data/${file}`, study.read(`raw-data/${file}`).replaceAll("Robben", name));
  }
  study.replace("pipeline.config.ts", /"Robben"/g, `"${name}"`);
  study.replace("pipeline.config.ts", '"omp-13"', `"${name}"`);
  // The catches still go by the old name.
  study.replace("pipeline.config.ts", "survivalGlms: survivalRegressions,", "");
  study.run();
  expect(study.read("artifacts/report/index.html")).toContain("&lt;script");
  expect(study.read("artifacts/report/index.html")).not.toContain("<script");
  expect(study.table("moult-totals/totals.csv")[0].colony).toBe(`'${name}`);
});
