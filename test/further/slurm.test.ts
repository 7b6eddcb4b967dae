// Against the real Slurm that .ci/with-slurm starts. It has two CPUs, arrays of at most four jobs, and no accounting.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { need } from "../support/further.ts";
import { differences, Study, scratchFolder } from "../support/study.ts";
import { gatedDraws, resultOf, stageModule, toy, until } from "../support/toy.ts";

beforeEach((context) => need(context, process.env.DEMERSUS_TEST_CLUSTER, "the cluster of .ci/with-slurm"));

const SLURM = ["--executor", "slurm"];
const squeue = (...args) => execFileSync("squeue", ["--noheader", "--array", ...args], { encoding: "utf8" }).trim();

function drawing(keys, resources = {}) {
  const gate = new Study();
  const stages = `after({ from: draws({}, { keys: ${JSON.stringify([...keys])} }, { resources: ${JSON.stringify(resources)} }) })`;
  const study = toy(stages, {
    "draws.ts": gatedDraws(gate),
    "after.ts": stageModule("after", "inputs.from", { inputs: "{ from: any }" }),
  });
  const held = (key) => until(() => existsSync(gate.path(`${key}.held`)) && gate.read(`${key}.held`));
  return { study, gate, held };
}

function expectSameAsLocal(study) {
  const local = study.copyTo(scratchFolder());
  rmSync(local.path("artifacts"), { recursive: true });
  local.run();
  expect(differences(local.results(), study.results())).toEqual([]);
}

test("small branches are batched after a trial, in a folder with an awkward name, and give the local bytes", () => {
  const keys = Array.from({ length: 40 }, (_, i) => String(i));
  const study = drawing(keys).study.copyTo(join(scratchFolder(), "l'île 100%j $HOME"));
  const { stderr } = study.run(SLURM);
  const arrays = [...stderr.matchAll(/submitted (\d+) branch\w* in (\d+) job/g)].map((it) => it.slice(1).map(Number));
  expect(arrays[0]).toEqual([1, 1]);
  expect(arrays[1][0]).toBeGreaterThan(arrays[1][1]);
  expectSameAsLocal(study);
  expect(study.run(SLURM).stderr).not.toContain("submitted");
});

test("resources reach Slurm and are no part of a result; a long array is split; a crash spares the rest of its job", () => {
  const { study, gate } = drawing("abcdefghij", { branchesPerJob: 2, minutes: 7, memoryMb: 100, partition: "main" });
  gate.write("c", "crash");
  const { stderr, skipped } = study.run(SLURM, { status: 1 });
  expect([stderr, skipped]).toEqual([expect.stringMatching(/Branch c: Its worker thread stopped/), ["after"]]);
  const arrays = [...stderr.matchAll(/as array (\d+)/g)].map(([, id]) => id);
  expect(arrays).toHaveLength(2);
  expect(squeue("--states=all", `--jobs=${arrays}`, "--format=%l %m %P").split("\n")).toEqual(
    Array(5).fill("7:00 100M main"),
  );

  rmSync(gate.path("c"));
  study.replace("pipeline.config.ts", '"minutes":7', '"minutes":8');
  expect(study.run().stage("draws").branches).toEqual({ total: 10, ran: 1, cached: 9 });
});

test("a job that is cancelled from outside is named, nothing reads half a result, and a rerun submits only that one", async () => {
  const { study, gate, held } = drawing("a");
  study.run();
  const before = study.results();
  study.replace("pipeline.config.ts", '["a"]', '["a", "b", "c"]');
  gate.write("b", "hold");
  const run = study.start(SLURM);
  const job = await held("b");
  execFileSync("scancel", [job]);
  expect(await run.exit).toBe(1);
  expect(run.stderr()).toContain(`Branch b: Slurm job ${job} was cancelled.`);
  expect(differences(before, study.results())).toEqual([]);

  rmSync(gate.path("b"));
  expect(study.run(SLURM).stderr).toContain("submitted 1 branch in 1 job");
  expectSameAsLocal(study);
  expect(readdirSync(study.path("artifacts/.store/slurm-jobs"), { recursive: true })).toHaveLength(1);
});

test("Ctrl-C cancels running and pending jobs; after SIGKILL the jobs go on, and the next run takes them over", async () => {
  const { study, gate, held } = drawing("abc");
  gate.write("b", "hold");
  const interrupted = study.start([...SLURM, "--jobs", "1"]);
  await Promise.all([held("b"), interrupted.says("pending (JobArrayTaskLimit)")]);
  interrupted.child.kill("SIGINT");
  expect(await interrupted.exit).toBe(130);
  expect(squeue("--states=pending,running")).toBe("");

  rmSync(gate.path("b.held"));
  const killed = study.start(SLURM);
  await Promise.all([held("b"), killed.says("submitted 2 branches")]);
  killed.child.kill("SIGKILL");
  const last = study.start(SLURM);
  await last.says("took over");
  rmSync(gate.path("b"));
  expect([await last.exit, last.stderr()]).toEqual([0, expect.not.stringContaining("submitted")]);
  expectSameAsLocal(study);
});

test("a request that can never start says why, and one that Slurm refuses passes its message on", async () => {
  const waiting = drawing("a", { cpus: 64 }).study.start(SLURM);
  await waiting.says("pending (PartitionConfig): the cluster cannot give");
  waiting.child.kill("SIGINT");
  await waiting.exit;
  expect(drawing("a", { memoryMb: 1e6 }).study.run(SLURM, { status: 1 }).stderr).toMatch(
    /Slurm refused.*\n.*Memory specification/,
  );
});

test("a plain stage goes out only if it asks for resources, and a job that is killed is reported", () => {
  const study = toy("here({}), there({}, {}, { resources: { cpus: 1 } }), doomed({}, {}, { resources: {} })", {
    ...Object.fromEntries(
      ["here", "there"].map((name) => [`${name}.ts`, stageModule(name, '"SLURM_ARRAY_JOB_ID" in process.env')]),
    ),
    "doomed.ts": stageModule("doomed", '(console.log("last words"), process.kill(process.pid, "SIGKILL"))'),
  });
  const { stage } = study.run(SLURM, { status: 1 });
  expect([resultOf(study, "here"), resultOf(study, "there")]).toEqual([false, true]);
  expect(stage("doomed").error).toMatch(/Slurm job \d+_0 failed \(FAILED.*0\.log, ends: last words/);
});

test("when the first three trials fail, the other branches are not submitted", () => {
  const { study, gate } = drawing("abcdefghij");
  for (const key of "abc") gate.write(key, "crash");
  const { stderr } = study.run(SLURM, { status: 1 });
  expect(stderr.match(/ submitted 1 branch /g)).toHaveLength(3);
  expect(stderr).toMatch(/Branch a and 2 more: .*\n.*Branch d and 6 more: Not submitted/);
});

test("an R script runs on a node, gives the local bytes, and its error comes back in its own words", (context) => {
  need(context, spawnSync("Rscript", ["-e", "1"]).status === 0, "R");
  const study = toy(
    `runScript({ files: ["n.csv"] }, { script: "draw.R", outputs: ["draws.csv"] }, { resources: { minutes: 1 } })`,
    {
      "raw-data/n.csv": "n\n3\n",
      "draw.R": 'n <- read_result("raw-data/n.csv")$n\nwrite_result(data.frame(x = rnorm(n)), "draws.csv")\n',
    },
    'import { runScript } from "demersus";',
  );
  expect(study.run(SLURM).stderr).toContain("submitted 1 job");
  expect(study.table("draw/draws.csv")).toHaveLength(3);
  expectSameAsLocal(study);
  study.append("draw.R", ['stop("on a node: ", nzchar(Sys.getenv("SLURM_JOB_ID")))']);
  expect(study.run(SLURM, { status: 1 }).stage("draw").error).toBe("draw.R:3: on a node: TRUE");
});
