import { rmSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { differences, Study, scratchFolder } from "../support/study.ts";
import { holdUntil, notPosix, resultOf, stageModule, toy } from "../support/toy.ts";

const after = { "after.ts": stageModule("after", "inputs.from", { inputs: "{ from: any }" }) };

test.each([
  ['(() => { throw new Error("No fish"); })()', /broken.ts:\d+:\d+: No fish/],
  ["process.exit(3)", /worker thread stopped/],
  ["new Map()", /a Map, which cannot be stored/],
])("a stage that does %s fails with exit 1, and stops only its dependants", (body, message) => {
  const study = toy("after({ from: broken({}) }), fine({})", {
    ...after,
    "broken.ts": stageModule("broken", body),
    "fine.ts": stageModule("fine", "1"),
  });
  const { ran, failed, skipped, stderr } = study.run(["--jobs", "1"], { status: 1 });
  expect([ran, failed, skipped]).toEqual([["fine"], ["broken"], ["after"]]);
  expect(stderr).toMatch(message);
});

test("a rerun that gives the same value goes no further, and what a stage logs stays out of the JSON", () => {
  const study = toy("after({ from: sign({}, { x: 2 }) })", {
    ...after,
    "sign.ts": stageModule("sign", '(console.log("noise"), Math.sign(settings.x))', {
      settings: "z.object({ x: z.number() })",
    }),
  });
  expect(study.run().stderr).toContain("noise");
  study.replace("pipeline.config.ts", "x: 2", "x: 3");
  expect(study.run().ran).toEqual(["sign"]);
});

test("an optional file is tracked when it appears, and its bytes are never normalised", () => {
  const study = toy('bytes({ file: "a.bin" })', {
    "bytes.ts": stageModule("bytes", "[...(inputs.file?.bytes ?? [])]", { inputs: "{ file: optional(rawFile) }" }),
  });
  study.run();
  study.write("raw-data/a.bin", "\r\n");
  expect(study.run().stage("bytes").reasons).toEqual(["input file (raw-data/a.bin) was added"]);
  expect(resultOf(study, "bytes")).toEqual([13, 10]);
});

const replicates = `import { defineBranchingStage, kind, randomStream, z } from "demersus";
let calls = 0;
export const draws = defineBranchingStage({
  name: "draws", inputs: {}, output: kind<number[]>("anything"), settings: z.object({ keys: z.array(z.string()) }),
  split: ({ settings }) => ({ items: settings.keys.map((key) => ({ key, item: "the same" })) }),
  branch({ key, seed }) {
    if (key === "bad") throw new Error("Unlucky");
    return calls++ + randomStream(seed).uniform();
  },
  gather: ({ branches }) => ({ value: null, files: { "value.json": JSON.stringify(branches.map((it) => it.value)) } }),
});`;

test("branches with equal items differ, and each is cached and seeded by its key, whatever the workers", () => {
  const five = () => toy('draws({}, { keys: ["a", "b", "c", "x", "y"] })', { "draws.ts": replicates });
  const study = five();
  study.run(["--jobs", "4"]);
  for (const jobs of ["1", "2"]) {
    const other = five();
    other.run(["--jobs", jobs]);
    expect(differences(study.results(), other.results())).toEqual([]);
  }
  const [a, , c] = resultOf(study, "draws");
  expect(new Set(resultOf(study, "draws")).size).toBe(5);

  study.replace("pipeline.config.ts", '"a", "b", "c", "x", "y"', '"c", "bad", "d", "a"');
  expect(study.run([], { status: 1 }).stderr).toContain("Branch bad: Unlucky");
  study.replace("pipeline.config.ts", '"bad", ', "");
  expect(study.run().stage("draws").branches).toEqual({ total: 3, ran: 0, cached: 3 });
  expect(resultOf(study, "draws")).toEqual([c, expect.any(Number), a]);

  study.replace("pipeline.config.ts", "seed: 1", "seed: 2");
  expect(study.run().stage("draws").reasons).toEqual(["the seed changed"]);
  expect(resultOf(study, "draws")).not.toContain(a);
});

test("--force points out a stage that gives another result for the same inputs", () => {
  const study = toy("dice({})", { "dice.ts": stageModule("dice", "Math.random()") });
  study.run();
  expect(study.run(["--force"]).stderr).toContain("The same inputs gave another result");
});

function heldStudy() {
  const gate = new Study(scratchFolder());
  const body = 'await held("v1 " + Buffer.from(inputs.file.bytes))';
  const study = toy('slow({ file: "a.txt" }), quick({})', {
    "slow.ts": stageModule("slow", body, { ...holdUntil(join(gate.root, "open")), inputs: "{ file: rawFile }" }),
    "quick.ts": stageModule("quick", "1"),
    "raw-data/a.txt": "old",
  });
  return { study, release: () => gate.write("open", "") };
}

test("data and code edited during a run are not recorded as the ones that were used", async () => {
  const { study, release } = heldStudy();
  const run = study.start();
  await run.says("holding");
  study.write("raw-data/a.txt", "new");
  study.replace("slow.ts", "v1", "v2");
  release();
  expect(await run.exit).toBe(0);
  expect(resultOf(study, "slow")).toBe("v1 old");
  expect(study.run().stage("slow").reasons).toEqual(["raw-data/a.txt changed", "the code in slow.ts changed"]);
  expect(resultOf(study, "slow")).toBe("v2 new");
});

test("progress streams; status works meanwhile; a second run waits, and takes over from a killed one", async () => {
  const { study, release } = heldStudy();
  const first = study.start(["--jobs", "2"]);
  await Promise.all([first.says("holding"), first.says("ran     quick")]);
  expect(study.command("status").stdout).toMatch(/stale +slow.*\ncurrent +quick/);

  const second = study.start();
  await second.says(`Waiting for the run of process ${first.child.pid}`);
  first.child.kill("SIGKILL");
  await Promise.all([second.says("holding"), second.says("cached  quick")]);
  release();
  expect(await second.exit).toBe(0);
  expect(resultOf(study, "slow")).toBe("v1 old");
});

test("settings that only look alike get distinct keys or are refused, and the order of keys does not count", () => {
  const pairs = {
    nested: ["{ a: 1 }", "{ x: { a: 1 } }"],
    text: ["1", '"1"'],
    joined: ['["ab", "c"]', '["a", "bc"]'],
    missing: ["NaN", "null"],
    typed: ["Float64Array.of(1)", "Float64Array.of(2)"],
    reordered: ["{ a: 1, b: 2 }", "{ b: 2, a: 1 }"],
  };
  const files = { "echo.ts": stageModule("echo", "settings.x", { settings: "z.object({ x: z.any() })" }) };
  const [first, second] = [0, 1].map((side) =>
    toy(
      Object.entries(pairs).map(([name, pair]) => `echo({}, { x: ${pair[side]} }, { name: "${name}" })`),
      files,
    ),
  );
  first.run();
  first.write("pipeline.config.ts", second.read("pipeline.config.ts"));
  expect(first.run().ran).toEqual(["joined", "missing", "nested", "text", "typed"]);
  // This plan comes from the cache, with the bytes of the typed array.
  rmSync(first.path("artifacts/.store/objects"), { recursive: true });
  first.run();
  expect(resultOf(first, "typed")).toEqual({ 0: 2 });
  first.replace("pipeline.config.ts", "x: null", "x: new Map([[1, 2]])");
  expect(first.run([], { status: 2 }).stderr).toMatch(/Stage missing: x is a Map, which cannot be stored/);
});

test("a lock whose recorded process id now belongs to something else stops nothing", () => {
  const study = toy("", {
    "artifacts/.store/lock": "",
    "artifacts/.store/lock.holder": `process ${process.pid} on ${hostname()}`,
  });
  expect(study.run().stderr).not.toContain("Waiting");
});

test.skipIf(notPosix)("Ctrl-C ends a wait for another run, and leaves that one alone", async () => {
  const { study, release } = heldStudy();
  const first = study.start();
  await first.says("holding");
  const second = study.start();
  await second.says("Waiting for the run");
  second.child.kill("SIGINT");
  expect(await second.exit).toBe(130);
  release();
  expect(await first.exit).toBe(0);
});
