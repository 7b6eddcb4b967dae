import { existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { demersus, Study, scratchFolder } from "../support/study.ts";

function fresh() {
  const study = new Study();
  expect(demersus(["init", study.root]).status).toBe(0);
  return study;
}

test("init copies only the study's own files, and overwrites nothing", () => {
  const study = fresh();
  expect(readdirSync(study.root).sort()).toEqual([
    ".gitattributes",
    ".gitignore",
    "demersus.R",
    "papers",
    "pipeline.config.ts",
    "raw-data",
    "reproduction-baseline.csv",
    "tsconfig.json",
  ]);
  study.write("pipeline.config.ts", "mine");
  expect(demersus(["init", study.root])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Nothing was changed"),
  });
  expect(study.read("pipeline.config.ts")).toBe("mine");
});

test("status, a dry run and graph write nothing", () => {
  const study = fresh();
  const { stages } = JSON.parse(study.command("status", "--json").stdout);
  expect(stages.find(({ name }) => name === "glms")).toMatchObject({ state: "stale", reasons: ["it has not run yet"] });
  expect(study.run(["--dry-run"]).ran).toEqual([]);
  expect(study.command("graph").status).toBe(0);
  expect(existsSync(study.path("artifacts"))).toBe(false);
});

test("run STAGE runs that stage and what it needs, and --force computes only that stage again", () => {
  const study = fresh();
  expect(study.run(["biomass-indices"]).ran).toEqual(["biomass-indices", "read-survey-strata"]);
  expect(study.run(["biomass-indices", "--force"]).ran).toEqual(["biomass-indices"]);
  const { stdout, stderr } = study.command("run", "biomass-indices");
  expect(stdout).toBe("Stages: 2 cached.\n");
  expect(stderr).not.toContain("\u001b");
});

test("graph gives the same edges as JSON, Mermaid, DOT and SVG", () => {
  const study = fresh();
  const graph = (...args) => study.command("graph", "biomass-indices", ...args).stdout;
  expect(JSON.parse(graph("--json")).edges).toEqual([
    { from: "raw-data/survey-strata.csv", to: "read-survey-strata" },
    { from: "read-survey-strata", to: "biomass-indices" },
  ]);
  expect(graph()).toMatch(/^flowchart LR[\s\S]*n2\("biomass-indices"\)\s+n0 --> n1\s+n1 --> n2/);
  expect(graph("--format", "dot")).toContain('"read-survey-strata" -> "biomass-indices"');
  expect(graph("--format", "svg").match(/class="edge"/g)).toHaveLength(2);
});

test.each([
  [["run", "glm"], /no stage "glm". Did you mean "glms"/],
  [["run", "--jobs", "0"], /whole number/],
  [["run", "--froce"], /Did you mean --force/],
  [["stauts"], /Did you mean status/],
  [["graph", "--format", "png"], /mermaid, dot, svg/],
])("%j is bad usage, and exits 2", (args, message) => {
  expect(fresh().command(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("outside a study, a command says how to name or make one", () => {
  expect(demersus(["status"], { cwd: scratchFolder() })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/-C DIR.*init/),
  });
});
