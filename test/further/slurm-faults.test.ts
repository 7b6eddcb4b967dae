// Against a stand-in for Slurm's commands, which is alone on the PATH with the shell: nothing reaches a cluster.
import { chmodSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { Study } from "../support/study.ts";
import { gatedDraws, resultOf, toy, until } from "../support/toy.ts";

beforeEach((context) => context.skip(process.platform === "win32", "needs POSIX"));

const SLURM = ["--executor", "slurm"];

function at(faults, keys) {
  const folder = Study.with({ "site.json": JSON.stringify(faults) });
  const standIn = join(import.meta.dirname, "../engine/slurm-stand-in.cjs");
  for (const command of ["sbatch", "squeue", "scancel", "scontrol"]) {
    folder.write(command, `#!/bin/sh\ncd "$STUDY" && exec "${process.execPath}" "${standIn}" ${command} "$@"\n`);
    chmodSync(folder.path(command), 0o755);
  }
  symlinkSync("/bin/sh", folder.path("sh"));
  const study = toy(`draws({}, { keys: ${JSON.stringify([...keys])} })`, { "draws.ts": gatedDraws(new Study()) });
  const site = () => JSON.parse(folder.read("site.json"));
  const change = (more) => folder.write("site.json", JSON.stringify({ ...site(), ...more }));
  const states = () => site().jobs.map(({ state }) => state);
  return { study, site, states, change, env: { PATH: folder.root, SITE: folder.root, STUDY: study.root } };
}

test("a stage with more jobs than the site allows goes in within the limit", () => {
  const { study, site, states, env } = at({ limit: 3, reason: "QOSMaxSubmitJobPerUserLimit" }, "abcde");
  expect(study.run(SLURM, { env }).stderr).toContain("at the limit on submitted jobs");
  expect([site().mostQueued, states(), resultOf(study, "draws").length]).toEqual([3, Array(5).fill("COMPLETED"), 5]);
});

test.for(["QOSMaxWallDurationPerJobLimit", ""])("a refusal for another policy (%s) is not waited out", (reason) => {
  const { study, env } = at({ limit: 0, reason }, "ab");
  expect(study.run(SLURM, { env, status: 1 }).stderr).toMatch(/Slurm refused its jobs.*violates accounting/s);
});

test.for([
  ["unheard", ["COMPLETED"]],
  ["heard", ["COMPLETED"]],
  ["late", ["CANCELLED", "COMPLETED"]],
])("after an sbatch that times out and is %s, the job runs once", ([fault, expected]) => {
  const { study, states, env } = at({ faults: { sbatch: [fault], squeue: ["unheard"] } }, "a");
  expect(study.run(SLURM, { env }).stderr).toContain("the controller does not answer");
  expect(states()).toEqual(expected);
});

test("after a time-out, an earlier array is not taken for the one that was never heard", () => {
  const { study, states, env } = at({ limit: 2, listsAll: true, faults: { sbatch: [null, null, "unheard"] } }, "abc");
  expect(study.run(SLURM, { env }).stderr).toContain("the controller does not answer");
  expect(states()).toEqual(Array(3).fill("COMPLETED"));
});

test("jobs on another cluster are followed, cancelled and taken over there, through a time-out", async () => {
  const { study, site, states, change, env } = at({ cluster: "other", held: true }, "a");
  for (const signal of ["SIGINT", "SIGKILL"]) {
    const run = study.start(SLURM, { env });
    await run.says("on other");
    const calls = site().calls.length;
    await until(() => site().calls.length > calls);
    run.child.kill(signal);
    await run.exit;
  }
  expect(states()).toEqual(["CANCELLED", "PENDING"]);
  change({ faults: { squeue: ["unheard"] } });
  const last = study.start(SLURM, { env });
  await last.says("took over 1 job");
  await until(() => {
    if (site().held) change({ held: false });
    return last.child.exitCode !== null;
  });
  expect([await last.exit, states()]).toEqual([0, ["CANCELLED", "COMPLETED"]]);
});

test("a result that is slow to appear is waited for after Slurm has forgotten its job", () => {
  const { study, site, env } = at({ slowFiles: true }, "a");
  expect([study.run(SLURM, { env }).ran, site().hidden]).toEqual([["draws"], 0]);
});
