import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { need } from "../support/further.ts";
import { repository } from "../support/tables.ts";

function freshClone(context) {
  need(context, existsSync(join(repository, ".git")), "a git checkout");
  const parent = mkdtempSync(join(tmpdir(), "demersus-clone-"));
  context.onTestFinished(() => rmSync(parent, { recursive: true, force: true }));
  const cwd = join(parent, "demersus");
  execFileSync("git", ["clone", "--quiet", repository, cwd]);
  const inherited = Object.entries(process.env).filter(([name]) => !/^(DEMERSUS_|VITEST|MAKE|TESTS$)/.test(name));
  const env = { ...Object.fromEntries(inherited), NO_COLOR: "1" };
  const call = (command, ...args) => {
    const result = spawnSync(command, args, { cwd, env, encoding: "utf8" });
    expect(result.status, result.stdout + result.stderr).toBe(0);
    return result.stdout;
  };
  return { cwd, call };
}

test("in a fresh clone, make installs, builds and writes the report, and then has nothing to do", (context) => {
  const { cwd, call } = freshClone(context);
  expect(call("make")).toContain("Open artifacts/report/index.html");
  expect(readFileSync(join(cwd, "artifacts/report/index.html"), "utf8")).toContain("fishing to no-fishing ratio");
  expect(call("make")).toMatch(/^Stages: \d+ cached\.$/m);
  expect(call("git", "status", "--porcelain")).toBe("");
});

// One file stands for the suite, all of which `make test` has just run in this checkout.
test("in a fresh clone, make test installs and builds what it needs", (context) => {
  expect(freshClone(context).call("make", "test", "TESTS=test/study/commands")).toMatch(/Tests +\d+ passed/);
});
