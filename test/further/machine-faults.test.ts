import { spawnSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { demersus, differences, Study, scratchFolder } from "../support/study.ts";
import { fault, gatedDraws, notPosix, stageModule, toy, until } from "../support/toy.ts";

const rows = `import { defineBranchingStage, kind, rawFile } from "demersus";
export const rows = defineBranchingStage({
  name: "rows", inputs: { file: rawFile }, output: kind<string>("anything"),
  split: ({ inputs }) => ({ shared: String(Buffer.from(inputs.file.bytes)), items: [{ key: "a", item: 1 }, { key: "b", item: 2 }] }),
  branch: ({ shared, item }) => (shared + "\\n").repeat(100 * item),
  gather({ branches: [a, b] }) {
    const files = { "a.csv": a.value, "b.csv": b.value, ["only/" + a.value.slice(0, 3) + ".csv"]: a.value };
    return { value: a.value + b.value, files };
  },
});`;

let outdated: Study;
const clean = {};

beforeAll(() => {
  outdated = toy('last({ from: rows({ file: "a.txt" }) })', {
    "rows.ts": rows,
    "last.ts": stageModule("last", "inputs.from.slice(-9)", { inputs: "{ from: any }" }),
  });
  for (const data of ["new", "old"]) {
    rmSync(outdated.path("artifacts"), { recursive: true, force: true });
    outdated.write("raw-data/a.txt", data);
    outdated.run();
    clean[data] = outdated.results();
  }
  outdated.write("raw-data/a.txt", "new");
});

/** Updates copies of the study, each meeting the fault at another of its changes to files, from first to last. */
function* updatesThatMeet(kind, count) {
  const update = (at) => {
    const study = outdated.copyTo(scratchFolder());
    const { env, moments } = fault({ kind, at });
    return { study, at, ...demersus(["-C", study.root, "run", "--jobs", "1"], { env }), moments: moments() };
  };
  const { moments } = update(1e9);
  expect(moments).toBeGreaterThan(count);
  for (let i = 1; i <= count; i++) yield update(Math.ceil((i * moments) / count));
}

const copiesOf = (results, stage) => Object.entries(results).filter(([name]) => name.startsWith(`${stage}/`));

test.skipIf(notPosix)(
  "after SIGKILL at any of 20 moments, no folder mixes two results, and a plain run gives the clean one",
  () => {
    let undo = false;
    for (const { study, at, signal } of updatesThatMeet("kill", 20)) {
      expect(signal).toBe("SIGKILL");
      for (const stage of ["rows", "last"]) {
        const copies = copiesOf(study.results(), stage);
        expect(
          Object.values(clean).some((it) => copies.every(([name, text]) => it[name] === text)),
          `${at}`,
        ).toBe(true);
      }
      // Every other time the edit is undone, and the previous result must then be served without computing.
      undo = !undo;
      if (undo) study.write("raw-data/a.txt", "old");
      const { ran, stderr } = study.run(["--jobs", "1"]);
      if (undo) expect(ran).toEqual([]);
      expect(stderr, `${at}`).not.toMatch(/damage|edited/);
      expect(differences(clean[undo ? "old" : "new"], study.results()), `${at}`).toEqual([]);
    }
  },
);

test("a full disk is named, leaves each folder's result whole, and needs no cleaning up", () => {
  for (const { study, at, status, stderr } of updatesThatMeet("full disk", 5)) {
    // The run's log is written last, and the results stand without it.
    const expected = differences(clean.new, study.results()).length > 0 ? 1 : 0;
    expect([status, stderr]).toEqual([expected, expect.stringContaining("cannot be written: the disk is full")]);
    for (const stage of ["rows", "last"]) {
      expect(Object.values(clean).map((it) => copiesOf(it, stage))).toContainEqual(copiesOf(study.results(), stage));
    }
    study.run(["--jobs", "1"]);
    expect(differences(clean.new, study.results()), `${at}`).toEqual([]);
  }
});

test("a worker that runs out of memory fails its stage alone, and a run with more memory completes it", () => {
  const study = toy("hungry({}), fine({})", {
    "hungry.ts": stageModule("hungry", "Array.from({ length: 120 }, () => new Array(1e5).fill(0.5)).length"),
    "fine.ts": stageModule("fine", "1"),
  });
  const { ran, stderr } = study.run(["--jobs", "1"], { status: 1, env: { NODE_OPTIONS: "--max-old-space-size=60" } });
  expect([ran, stderr]).toEqual([["fine"], expect.stringContaining("It ran out of memory")]);
  expect(study.run().ran).toEqual(["hungry"]);
});

test.skipIf(notPosix)(
  "a crash and then Ctrl-C keep the finished branches, and the resumed run equals an undisturbed one",
  async () => {
    const gate = new Study();
    const make = () => toy('draws({}, { keys: ["a", "b", "c", "d"] })', { "draws.ts": gatedDraws(gate) });
    const [undisturbed, study] = [make(), make()];
    undisturbed.run();

    gate.write("b", "crash");
    gate.write("d", "hold");
    const run = study.start(["--jobs", "1", "--json"]);
    await until(() => existsSync(gate.path("d.held")));
    run.child.kill("SIGINT");
    expect(await run.exit).toBe(130);
    expect(JSON.parse(run.stdout()).stages).toEqual([
      { name: "draws", outcome: "skipped", blockedBy: [], interrupted: true },
    ]);

    for (const key of ["b", "d"]) rmSync(gate.path(key));
    expect(study.run().stage("draws").branches).toEqual({ total: 4, ran: 2, cached: 2 });
    expect(differences(undisturbed.results(), study.results())).toEqual([]);
  },
);

test.skipIf(notPosix).each([
  ["in an endless loop", "for (;;);"],
  ["in a system call", "readFileSync(process.env.PIPE);"],
])("Ctrl-C stops a stage that is stuck %s", async (_, stuck) => {
  const imports = 'import { readFileSync } from "node:fs";';
  const study = toy("stuck({})", {
    "stuck.ts": stageModule("stuck", `(() => { console.log("holding"); ${stuck} })()`, { imports }),
  });
  spawnSync("mkfifo", [study.path("pipe")]);
  const run = study.start([], { env: { PIPE: study.path("pipe") } });
  await run.says("holding");
  run.child.kill("SIGINT");
  expect([130, "SIGINT"]).toContain((await run.exit) ?? run.child.signalCode);
  expect(run.stderr()).toContain("Interrupted");
});
