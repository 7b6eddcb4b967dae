import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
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
