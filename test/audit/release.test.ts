import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sealText } from "../../src/audit/seal.ts";
import { ask, auditedFiles, released } from "../support/audited.ts";
import { demersus, Study, scratchFolder } from "../support/study.ts";
import { repository } from "../support/tables.ts";

const first = released();
const copy = () => first.copyTo(scratchFolder());

test("a release refuses stale results, a used name and a name that is a path", () => {
  const study = copy();
  for (const name of ["first", "FIRST", "../up", "a.zip"]) ask(study, `release ${name}`, 2);
  rmSync(study.path("releases/first"), { recursive: true });
  expect(ask(study, "release first", 2).stderr).toContain("never overwritten");
  study.append("raw-data/east.csv", ["2022,Bird,1"]);
  expect(ask(study, "release second", 2).stderr).toMatch(/stale: read-east \(raw-data\/east.csv changed\)/);
});

test("a release warns of raw files whose names differ only in case", (context) => {
  const study = copy();
  if (existsSync(study.path("raw-data/East.csv"))) context.skip("This disk ignores case.");
  study.write("raw-data/East.csv", study.read("raw-data/west.csv"));
  study.replace(
    "pipeline.config.ts",
    "{ east, west }",
    '{ east, west: readResponse({ file: "East.csv" }, {}, { name: "other" }) }',
  );
  study.run();
  expect(ask(study, "release second").stderr).toContain("raw-data/East.csv and raw-data/east.csv are the same name");
});

test("a renamed stage's headline is absent at one end of a diff, and the bridge says why it cannot follow it", () => {
  const study = copy();
  study.replace("pipeline.config.ts", "{ scale: 1 }", '{ scale: 1 }, { name: "top" }');
  study.run();
  expect(study.command("diff", "first").stdout).toMatch(/peak of top +absent +10.0000\s+peak of peak +10.0000 +absent/);
  expect(ask(study, "bridge first", 2).stderr).toContain("same name in both, and only one has peak and top");
});

test("the log says who ran what and why, with the git commit, and git sees only the manifest", () => {
  const study = Study.with(auditedFiles);
  const git = (...args) =>
    execFileSync("git", ["-C", study.root, "-c", "user.name=test", "-c", "user.email=test@example.org", ...args], {
      encoding: "utf8",
    }).trim();
  git("init", "--quiet");
  git("add", ".");
  git("commit", "--quiet", "--message", "Start");
  study.run([], { env: { DEMERSUS_USER: "CI" } });
  ask(study, "release first");
  expect(git("status", "--porcelain", "--untracked-files=all", "releases")).toBe("?? releases/first/manifest.json");
  study.replace("pipeline.config.ts", "scale: 1", "scale: 2");
  study.run();
  const commit = git("rev-parse", "HEAD");
  expect(ask(study, "log")).toMatchObject({
    intact: true,
    records: [
      {
        type: "run",
        who: "CI",
        arguments: ["run", "--json"],
        git: { commit, clean: true },
        versions: { node: process.versions.node },
      },
      { type: "release", name: "first", git: { clean: true } },
      {
        git: { commit, clean: false },
        unchanged: 2,
        stages: [{ name: "peak", outcome: "ran", reasons: ["setting scale changed from 1 to 2"] }],
      },
    ],
  });
  expect(study.command("log").stdout).toMatch(/3\. run --json\n.*with uncommitted changes\n +ran +peak +setting scale/);
});

test("a log that was cut short, or rewritten with fresh checksums, no longer fits its release", () => {
  const study = copy();
  const [run] = study.read("releases/log.jsonl").split("\n");
  study.write("releases/log.jsonl", `${run}\n`);
  expect(ask(study, "log", 1).faults).toMatchObject([{ line: 2, message: expect.stringContaining("release first") }]);
  const { sha256: _, ...record } = JSON.parse(run);
  study.write("releases/log.jsonl", `${sealText(JSON.stringify({ ...record, who: "another" }))}\n`);
  expect(ask(study, "verify first", 1)).toMatchObject({
    recomputed: false,
    faults: [{ path: "releases/log.jsonl", line: 1 }],
  });
});

test("trace follows the result that is shown, even a stale one, to its settings, code, seeds, bytes and sources", () => {
  const study = copy();
  const sha256 = createHash("sha256").update(auditedFiles["raw-data/east.csv"]).digest("hex");
  const expected = {
    stages: [
      {
        name: "peak",
        seed: "1/peak",
        settings: { scale: 1 },
        code: { sources: { "peak.ts": expect.any(String) } },
        computed: { line: 1 },
      },
      { name: "read-west" },
      { name: "read-east", code: { builtIn: "readResponse" } },
    ],
    rawFiles: [
      { path: "raw-data/east.csv", sha256 },
      { origin: "simulated", credit: "Made up for this test", sources: ["No survey"] },
    ],
  };
  expect(ask(study, "trace artifacts/peak/headlines.csv")).toMatchObject({ ...expected, stale: false });
  study.append("raw-data/east.csv", ["2022,Bird,1"]);
  study.run(["read-east"]);
  expect(ask(study, "trace peak")).toMatchObject({ ...expected, stale: true });
  rmSync(study.path("artifacts"), { recursive: true });
  expect(ask(study, "trace peak --release first")).toMatchObject(expected);
  expect(ask(study, "trace peak", 2).stderr).toContain("no result to trace");
  expect(ask(study, "verify first").stages.map(({ outcome }) => outcome)).toEqual([
    "identical",
    "identical",
    "identical",
  ]);
});

test("a module from above the study is frozen too; one that is imported by its absolute path is refused", () => {
  const outer = Study.with(
    Object.fromEntries(
      Object.entries(auditedFiles).map(([name, text]) => [name === "peak.ts" ? name : `2026/${name}`, text]),
    ),
  );
  const study = new Study(outer.path("2026"));
  study.replace("pipeline.config.ts", "./peak.ts", outer.path("peak.ts"));
  study.run();
  expect(ask(study, "release first", 2).stderr).toContain("relative paths");
  study.replace("pipeline.config.ts", outer.path("peak.ts"), "../peak.ts");
  ask(study, "release first");
  rmSync(outer.path("peak.ts"));
  expect(ask(study, "verify first").verified).toBe(true);
});

test("a stage is told what changed since the last release, and a release alone makes nothing stale", () => {
  const study = Study.with({
    ...auditedFiles,
    "told.ts": `import { defineStage, kinds } from "demersus";
const since = { kind: "supplied", supplier: "since" };
export const told = defineStage({ name: "told", inputs: { peak: kinds.filesOnly, since }, output: kinds.filesOnly,
  run: ({ inputs }) => ({ value: null, files: { "since.json": JSON.stringify(inputs.since) } }) });`,
  });
  study.replace("pipeline.config.ts", /\[(peak\(.*\))\]/, "[told({ peak: $1 })]");
  study.append("pipeline.config.ts", ['import { told } from "./told.ts";']);
  study.run();
  ask(study, "release first");
  expect(study.run().ran).toEqual([]);
  study.append("raw-data/east.csv", ["2022,Bird,1"]);
  study.replace("pipeline.config.ts", "scale: 1", "scale: 2");
  study.run();
  const since = JSON.parse(study.read("artifacts/told/since.json"));
  expect(since).toMatchObject({ release: "first", headlines: [{ quantity: "peak", before: 10, after: 22 }] });
  expect(since.changes).toEqual([
    "The data in raw-data/east.csv changed: 2 rows then, 3 rows now.",
    "The setting scale of peak changed from 1 to 2.",
  ]);
  ask(study, "release second");
  expect(study.run().ran).toEqual([]);
  expect(ask(study, "verify second").verified).toBe(true);
  study.replace("pipeline.config.ts", "scale: 2", "scale: 3");
  study.run();
  expect(JSON.parse(study.read("artifacts/told/since.json"))).toMatchObject({ release: "second" });
});

test("the commands that open the manual's page all succeed", () => {
  const study = copy();
  const [, script] = /```sh\n([^`]*)```/.exec(readFileSync(join(repository, "docs/audit-trail.md"), "utf8"));
  const commands = script.match(/(?<=^demersus ).*/gm);
  expect(commands.length).toBeGreaterThan(5);
  for (const command of commands) {
    const words = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));
    expect(demersus(words, { cwd: study.root }).status, command).toBe(0);
  }
});

test("a release makes nothing stale where a headline is infinite, which a manifest cannot hold", () => {
  const study = Study.with({
    "stages.ts": `import { defineStage, kinds } from "demersus";
const output = kinds.filesOnly;
export const wait = defineStage({ name: "wait", inputs: {}, output,
  run: () => ({ value: null, files: { "headlines.csv": "quantity,estimate\\nyears,Inf\\nloss,-0.0" } }) });
export const told = defineStage({ name: "told", inputs: { wait: output, since: { kind: "supplied", supplier: "since" } },
  output, run: () => ({ value: null }) });`,
    "pipeline.config.ts": `import { defineStudy } from "demersus";
import { told, wait } from "./stages.ts";
export default defineStudy({ seed: 1, stages: [told({ wait: wait({}) })] });`,
  });
  study.run();
  ask(study, "release first");
  expect(study.run().ran).toEqual([]);
});

test("a path that leads through a file is refused in words", () => {
  const study = copy();
  const zip = study.path("peak.ts/in/first.zip");
  expect(study.command("export", "first", zip).stderr).toMatch(/There is no folder/);
  expect(study.command("verify", zip).stderr).toMatch(/There is no file/);
});
