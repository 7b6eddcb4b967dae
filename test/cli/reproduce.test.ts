import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { Study, scratchFolder } from "../support/study.ts";
import { only, repository } from "../support/tables.ts";

const BASELINE = "reproduction-baseline.csv";
const PRINTED = "raw-data/smith2020.csv";

/** The manual's example of adding a paper, as it stands there. */
function manualExample() {
  const page = readFileSync(join(repository, "docs/reproduction.md"), "utf8");
  const files = [...page.matchAll(/^`(\S+)`:\n\n```\w+\n([\s\S]*?)```/gm)].map((match) => match.slice(1));
  return Study.with(Object.fromEntries(files));
}

function reproduce(study, status, ...args) {
  const result = study.command("reproduce", ...args);
  expect(result.status, result.stdout + result.stderr).toBe(status);
  expect(result.stderr).not.toMatch(/^\s+at .*:\d+/m);
  return result;
}

const accepted = manualExample();
const copy = () => accepted.copyTo(scratchFolder());

beforeAll(() => {
  const { stdout } = reproduce(accepted, 1);
  expect(stdout).toMatch(/smith2020, Table 1, chicks: it is not in the baseline/);
  expect(stdout).toContain(`There is no ${BASELINE}`);
  reproduce(accepted, 0, "--update-baseline");
});

test("it prints the counts by paper and status, and writes the cells, a page and JUnit XML", () => {
  const study = copy();
  const { stdout } = reproduce(study, 0, "--junit", study.path("reports/cells.xml"));
  expect(stdout).toMatch(/^paper +exact +near +erratum +needs-unpublished-data +not-reproduced +all$/m);
  expect(stdout).toMatch(/^smith2020 +1 +1 +0 +0 +1 +3$/m);
  expect(study.read("artifacts/reproduction/cells.csv")).toMatch(/^paper,source,quantity,published,computed,status,/);
  expect(only(study.table("reproduction/cells.csv"), { quantity: "survival" })).toMatchObject({
    published: "0.82",
    computed: String(412 / 503),
    status: "exact",
  });
  expect(study.read("artifacts/reproduction/index.html")).toContain("<svg");
  expect(study.read("reports/cells.xml")).toContain('tests="3" failures="0" errors="0" skipped="1"');
});

test("a cell that stops reproducing is named, and the baseline cannot accept it", () => {
  const study = copy();
  study.replace("pipeline.config.ts", "412", "312");
  const { stdout } = reproduce(study, 1, "--update-baseline", "--junit", study.path("cells.xml"));
  expect(stdout).toContain("smith2020, Table 1, survival: it is 0.6203, against 0.82");
  expect(study.read(BASELINE)).toBe(accepted.read(BASELINE));
  expect(study.read("cells.xml")).toContain('name="survival"><failure message="it is 0.6203, against 0.82"/>');
});

test("a known disagreement that drifts fails until the baseline is updated", () => {
  const study = copy();
  study.replace("pipeline.config.ts", "96 / 151", "97 / 151");
  const { passed, failures } = JSON.parse(reproduce(study, 1, "--json").stdout);
  expect(passed).toBe(false);
  expect(failures).toMatchObject([{ quantity: "chicks", kind: "drift", status: "not-reproduced", computed: 97 / 151 }]);
  expect(JSON.parse(reproduce(study, 0, "--json", "--update-baseline").stdout).baselineUpdated).toBe(true);
  reproduce(study, 0);
});

test("a row that is lost from the printed file fails", () => {
  const study = copy();
  study.replace(PRINTED, /Table 1,survival.*\n/, "");
  const { stdout } = reproduce(study, 1, "--junit", study.path("cells.xml"));
  expect(stdout).toContain("smith2020, survival: no printed file lists it any more");
  expect(study.read("cells.xml")).toContain('tests="3" failures="1"');
});

test("an edited copy of the cells changes no verdict, and users' text stays text", () => {
  const study = copy();
  study.append(PRINTED, ['"<b>&""\u0007",=1+1,5,0,,,']);
  reproduce(study, 1);
  study.replace("artifacts/reproduction/cells.csv", /not-reproduced/g, "exact");
  const { stdout } = reproduce(study, 1, "--junit", study.path("cells.xml"));
  expect(stdout).not.toContain("\u0007");
  expect(study.read("cells.xml")).toContain('classname="smith2020.&#60;b&#62;&#38;&#34;\ufffd"');
  expect(study.read("artifacts/reproduction/cells.csv")).toContain("'=1+1");
  expect(study.read("artifacts/reproduction/index.html")).not.toContain("<b>&");
});

test("bad input exits 2, and replaces the JUnit file of an earlier run", () => {
  const study = copy();
  study.write("cells.xml", "passed");
  study.replace(PRINTED, "0.82", "0.8x");
  const { stderr } = reproduce(study, 2, "--junit", study.path("cells.xml"));
  expect(stderr).toContain(`${PRINTED}, line 2, column 3 (value)`);
  expect(study.read("cells.xml")).toContain('tests="1" failures="0" errors="1"');
});

test("a baseline of a later format is refused, and a JUnit file that cannot be written is named", () => {
  const study = copy();
  expect(reproduce(study, 2, "--junit", study.path("raw-data")).stderr).toMatch(/raw-data cannot be written/);
  study.replace(BASELINE, /^1,/gm, "2,");
  expect(reproduce(study, 2).stderr).toMatch(/baseline.csv, line 2, column 1 \(format\).*Upgrade demersus/);
});

test("a study with no reproduction stage is told so, and nothing runs", () => {
  const study = copy();
  rmSync(study.path("artifacts"), { recursive: true });
  study.replace("pipeline.config.ts", /onRequest: \[.*\]/, "onRequest: []");
  expect(reproduce(study, 2).stderr).toMatch(/has no stage "reproduction", so there is nothing to compare/);
  expect(existsSync(study.path("artifacts/reproduction"))).toBe(false);
});
