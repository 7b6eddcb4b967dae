import { spawnSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { Study } from "../support/study.ts";
import { repository } from "../support/tables.ts";
import { notPosix, stageModule, toy } from "../support/toy.ts";

/** A copy of the build that has compiled nothing yet, and a way to run it. */
function freshInstall() {
  const install = Study.with({ "package.json": '{ "type": "module" }' });
  cpSync(`${repository}/dist`, install.path("dist"), {
    recursive: true,
    filter: (path) => !/(types|\.v8)$/.test(path),
  });
  symlinkSync(`${repository}/node_modules`, install.path("node_modules"));
  // A busy machine must not decide whether a run counts as short.
  install.write("quick.cjs", "process.uptime = () => 0;");
  const node = ["--require", install.path("quick.cjs"), install.path("dist/demersus.cjs")];
  const run = (...args) => spawnSync(process.execPath, [...node, ...args], { encoding: "utf8" });
  return { install, run, compiled: () => readdirSync(install.path("dist")).filter((name) => name.endsWith(".v8")) };
}

test.skipIf(notPosix)("compiled code is kept, and is not used once it is damaged or its source has changed", () => {
  const { install, run, compiled } = freshInstall();
  const study = toy("one({})", { "one.ts": stageModule("one", "1") });
  expect(run("-C", study.root, "run").stdout).toContain("Stages: 1 ran.");
  expect(run("-C", study.root, "run").stdout).toContain("Stages: 1 cached.");
  expect(compiled()).toHaveLength(1);

  const cache = `dist/${compiled()[0]}`;
  const damaged = Buffer.from(readFileSync(install.path(cache), "latin1").replaceAll("Stages: ", "Stagez: "), "latin1");
  expect(damaged.includes("Stagez: ")).toBe(true);
  install.write(cache, damaged);
  expect(run("-C", study.root, "run").stdout).toContain("Stages: 1 cached.");
  expect(readFileSync(install.path(cache)).includes("Stagez: ")).toBe(false);

  // V8 itself looks only at the source's length.
  install.replace("dist/command.cjs", "`Stages: ", "`Stagex: ");
  expect(run("-C", study.root, "run").stdout).toContain("Stagex: 1 cached.");
});

test.skipIf(notPosix)("a command that is left waiting for nothing does not end as a success", () => {
  const { install, run } = freshInstall();
  install.write("dist/cli-commands-status.js", "await new Promise(() => {});");
  expect(run("status")).toMatchObject({ status: 1, stderr: expect.stringContaining("stopped before it had finished") });
});
