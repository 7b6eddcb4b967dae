import { utimesSync } from "node:fs";
import { expect, test } from "vitest";
import { Study } from "../support/study.ts";
import { holdUntil, resultOf, stageModule, toy, until } from "../support/toy.ts";

const closingLines = (watcher) => watcher.stdout().match(/^Stages: .*/gm) ?? [];

test("run --watch reruns what each edit affects, and outlives a broken config and a missing file", async () => {
  const study = toy('read({ file: "a.txt" }), other({})', {
    "read.ts": stageModule("read", "String(Buffer.from(inputs.file.bytes))", { inputs: "{ file: rawFile }" }),
    "other.ts": stageModule("other", "k", { imports: 'import { k } from "./lib/k.ts";' }),
    "lib/k.ts": "export const k = 1;",
  });
  const watcher = study.start(["--watch"]);
  let runs = 0;
  const nextRun = () => until(() => closingLines(watcher)[runs]).finally(() => runs++);
  expect(await nextRun()).toBe("Stages: 1 ran, 1 failed.");

  const data = (text) => {
    study.write("raw-data/a.txt", text);
    utimesSync(study.path("raw-data/a.txt"), 1e9, 1e9);
  };
  for (const text of ["one", "two"]) {
    data(text);
    expect([await nextRun(), resultOf(study, "read")]).toEqual(["Stages: 1 ran, 1 cached.", text]);
  }

  study.replace("other.ts", "./lib/k.ts", "./elsewhere/k.ts");
  await watcher.says("Could not resolve");
  // Between runs it holds no lock.
  expect(study.command("gc").status).toBe(0);
  study.write("elsewhere/k.ts", "export const k = 2;");
  expect([await nextRun(), resultOf(study, "other")]).toEqual(["Stages: 1 ran, 1 cached.", 2]);

  watcher.child.kill("SIGINT");
  await watcher.exit;
  expect(closingLines(watcher)).toHaveLength(runs);
});

test("an edit made during a watched run causes another", async () => {
  const gate = new Study();
  const study = toy("slow({})", { "slow.ts": stageModule("slow", 'await held("v1")', holdUntil(gate.path("open"))) });
  const watcher = study.start(["--watch"]);
  await watcher.says("holding");
  // The module also holds the gate's path, whose random name may contain v1.
  study.replace("slow.ts", 'held("v1")', 'held("v2")');
  gate.write("open", "");
  await until(() => closingLines(watcher).length === 2);
  expect([resultOf(study, "slow"), watcher.stderr()]).toEqual(["v2", expect.stringContaining("Changed: slow.ts")]);
});
