import { join } from "node:path";
import { expect, test } from "vitest";
import { Study } from "../support/study.ts";
import { expectWithin, fixturePath, only, readBytes, readCsv, reference, repository } from "../support/tables.ts";

test("what rests on a stand-in says so in the terminal, its record and its tables, and nothing else does", () => {
  const study = Study.robben();
  const { stderr, stage } = study.run();
  expect(stderr).toMatch(/fit-mode +\[simulated input\]/);
  expect(stderr).not.toMatch(/ (fit-published|glms|moult-series|scorecard) +\[simulated/);
  expect(["fit-mode", "fit-published", "glms"].map((name) => stage(name).origin)).toEqual([
    "simulated",
    "transcribed",
    "transcribed",
  ]);
  expect(JSON.parse(study.read("artifacts/fit-mode/about.json")).origin).toBe("simulated");
  for (const { fit, origin } of study.table("projections/ratios.csv"))
    expect(origin).toBe(fit === "published" ? "transcribed" : "simulated");
});

test("other files in place of the stand-ins lose the label, and give TMB's mode", () => {
  const study = Study.light();
  study.write("raw-data/tag-records.csv", readBytes(fixturePath("robben-simulated/tag-records.csv.gz")));
  study.write("raw-data/moult-counts.csv", readBytes(fixturePath("robben-simulated/moult-counts.csv")));
  const { stages, stderr } = study.run();
  expect(stages.filter(({ origin }) => origin === "simulated")).toEqual([]);
  expect(stderr).toMatch(/tag-records.csv is no longer the simulated stand-in/);
  expect(stderr).toMatch(/counts of 1988\/1989.* are passed over/);
  expect(study.read("artifacts/report/index.html")).not.toContain("simulated");
  const total = (rows) => only(rows, { component: "total" }).value;
  expectWithin(total(study.table("fit-mode/components.csv")), total(reference("mode-components.csv")), 0.01);

  study.replace("raw-data/datapackage.json", /"standIn": true,/g, "");
  expect(study.run(["tag-histories"]).stage("tag-histories").origin).toBe("simulated");
});

test("stand-in rows stay simulated under appended rows, whatever datapackage.json says", () => {
  const study = Study.light();
  study.append("raw-data/moult-counts.csv", ["2012-07-10,Robben,3,0"]);
  study.append("raw-data/tag-records.csv", ["A1,2010-05-01,Robben,banded,adult"]);
  const origins = () => study.run(["read-moult-counts", "read-tag-records"]).stages.map(({ origin }) => origin);
  expect(origins()).toEqual(["simulated", "simulated"]);
  study.replace("raw-data/datapackage.json", /"simulated",\s+"standIn": true/g, '"observed"');
  expect(origins()).toEqual(["simulated", "simulated"]);
  study.write("raw-data/datapackage.json", '{ "resources": [] }');
  expect(origins()).toEqual(["simulated", "simulated"]);
  expect(study.run(["read-catches"]).stderr).toMatch(/catches.csv has no origin in raw-data\/datapackage.json/);
});

test("the shipped stand-ins are what the simulator makes, and the fit recovers what it was given", () => {
  const study = Study.light();
  study.run(["simulate-moult-counts", "simulate-tag-records"]);
  for (const name of ["moult-counts", "tag-records"]) {
    expect(study.read(`artifacts/simulate-${name}/${name}.csv`) === study.read(`raw-data/${name}.csv`), name).toBe(
      true,
    );
  }
  const known = JSON.parse(readBytes(join(repository, "stages/moult/stand-in-counts.json")));
  expect(known).toEqual(
    expect.arrayContaining(JSON.parse(study.read("artifacts/simulate-moult-counts/signatures.json"))),
  );

  const truth = readCsv(study.path("artifacts/simulate-tag-records/truth.csv"));
  const banded = truth.reduce((total, year) => total + Number(year.banded), 0);
  expect(Number(study.table("tag-histories/removals.csv").at(-1).birds_left)).toBe(banded);
  expectWithin(banded, 12_207, 61);
  for (const { year, resighting } of truth.slice(1)) {
    const { estimate, se } = only(study.table("fit-mode/parameters.csv"), { parameter: `resighting_${year}` });
    expectWithin(estimate, resighting, 3 * se, year);
  }
});
