import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { simulateColony } from "../support/sample-colony.ts";
import { demersus, Study } from "../support/study.ts";

const hasGit = spawnSync("git", ["--version"]).status === 0;
const gitIn =
  (study) =>
  (...args) =>
    spawnSync("git", ["-c", "core.autocrlf=true", ...args], { cwd: study.root, encoding: "utf8" }).stdout;

test.skipIf(!hasGit)("git takes neither a new study's store nor liberties with its raw files' line ends", () => {
  const study = Study.with({ ".gitignore": "*.Rhistory", ".Rhistory": "" });
  expect(demersus(["init", study.root]).status).toBe(0);
  study.write("artifacts/.store/lock", "");
  study.write("raw-data/windows.csv", "a\r\n1\r\n");
  const git = gitIn(study);
  git("init", "--quiet");
  git("add", "--all");
  expect(git("ls-files")).toContain("pipeline.config.ts");
  expect(git("ls-files")).not.toMatch(/artifacts|Rhistory/);
  expect(git("show", ":raw-data/windows.csv")).toBe("a\r\n1\r\n");
});

test("init changes nothing in a folder that holds a study, and names the templates if given another", () => {
  const study = Study.with({ "pipeline.config.ts": "mine" });
  expect(demersus(["init", study.root])).toMatchObject({ status: 2, stderr: expect.stringMatching(/already has/) });
  expect(() => study.read(".gitignore")).toThrow(/ENOENT/);
  expect(demersus(["init", study.root, "--template", "x"]).stderr).toMatch(/Allowed choices are robben/);
});

test("the colony template has 40 lines at most, and is labelled simulated until its last sample row is gone", () => {
  const study = new Study();
  expect(demersus(["init", study.root, "--template", "colony"]).status).toBe(0);
  expect(study.read("pipeline.config.ts").trimEnd().split("\n").length).toBeLessThanOrEqual(40);
  const [sample, own] = [simulateColony().files, simulateColony({ colony: "Dyer", seed: "another" }).files];
  for (const [name, text] of Object.entries(sample)) expect(study.read(`raw-data/${name}`)).toBe(text);

  const originWith = (counts, prey) => {
    study.write("raw-data/nest-counts.csv", counts);
    study.write("raw-data/prey-index.csv", prey);
    study.run(["population-data"]);
    return study.table("population-data/data.csv")[0].origin;
  };
  const [counts, prey] = Object.values(own);
  expect(originWith(counts, sample["prey-index.csv"])).toBe("simulated");
  expect(originWith(sample["nest-counts.csv"].replaceAll("Simulated Island", "Dyer"), prey)).toBe("simulated");
  expect(originWith(counts, prey)).toBe("observed");
});

test("today's template holds no file that may not be passed on, keeps them from git, and asks for fetch", () => {
  const study = new Study();
  expect(demersus(["init", study.root, "--template", "today"]).status).toBe(0);
  const { resources } = JSON.parse(study.read("raw-data/datapackage.json"));
  expect(resources.filter(({ address }) => address)).toHaveLength(6);
  for (const { path, address, credit } of resources) {
    expect([existsSync(study.path(`raw-data/${path}`)), Boolean(credit)], path).toEqual([!address, true]);
    if (address) expect(study.read("raw-data/.gitignore")).toContain(path);
  }
  expect(study.run(["trends"], { status: 2 }).stderr).toMatch(/has not been fetched.*demersus fetch/s);
});
