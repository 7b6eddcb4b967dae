import { chmodSync, existsSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { demersus, differences, Study, scratchFolder } from "../support/study.ts";
import { fault, gatedDraws, notPosix, stageModule, toy, until } from "../support/toy.ts";

const reader = { "read.ts": stageModule("read", "inputs.file.bytes.join()", { inputs: "{ file: rawFile }" }) };
const reading = (text) => toy('read({ file: "a.txt" })', { ...reader, "raw-data/a.txt": text });

function gc(study, args = [], env = {}) {
  const { status, stdout, stderr } = demersus(["-C", study.root, "gc", "--json", ...args], { env });
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

function release(study, name, { stages }) {
  study.write(`releases/${name}/manifest.json`, JSON.stringify({ stages: stages.map(({ key }) => ({ key })) }));
}

const bytesIn = (study) => Object.values(study.results({ store: true })).join("").length;

test("gc frees what no current result or release needs, and says how much; a dry run says the same", () => {
  const study = reading("released");
  expect(gc(study).freed.bytes).toBe(0);
  expect(existsSync(study.path("artifacts"))).toBe(false);
  release(study, "first", study.run());
  expect(gc(study).freed).toEqual({ results: 0, files: 0, bytes: 0 });
  for (const text of ["abandoned", "current"]) {
    study.write("raw-data/a.txt", text);
    study.run();
  }
  study.write("artifacts/.store/results/notes.txt", "not the store's");

  const before = bytesIn(study);
  expect(study.command("gc", "--dry-run").stdout).toMatch(
    /^Would free .* \(1 stored result\)\. .* \(2 stored results\)/,
  );
  const promised = gc(study, ["--dry-run"]);
  expect(bytesIn(study)).toBe(before);
  expect(gc(study)).toEqual({ ...promised, dryRun: false });
  expect(before - bytesIn(study)).toBe(promised.freed.bytes);
  const left = Object.values(study.results({ store: true }));
  expect(["released", "abandoned", "current", "not the store's"].map((text) => left.includes(text))).toEqual([
    true,
    false,
    true,
    true,
  ]);
  study.write("raw-data/a.txt", "released");
  expect(study.run().ran).toEqual([]);

  study.write("releases/first/manifest.json", "{");
  expect(study.command("gc")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/first.manifest.json.*Nothing was removed/),
  });
});

test("gc keeps a current result whose setting is minus zero, which JSON would write as zero", () => {
  const sign = stageModule("sign", "String(1 / settings.shifts[0])", { settings: "z.any()" });
  const study = toy("sign({}, { shifts: [0, 0.1].map((it) => -it) })", { "sign.ts": sign });
  study.run();
  expect([gc(study).freed.results, study.read("artifacts/sign/value.json")]).toEqual([0, '"-Infinity"']);
});

test("studies share results, and gc in one keeps what another needs, even when that one is out of sight", () => {
  const env = { DEMERSUS_STORE: join(scratchFolder(), "new", "shared store") };
  const [ours, theirs] = [reading("published"), reading("published")];
  release(theirs, "panel", theirs.run([], { env }));
  expect(ours.run([], { env }).ran).toEqual([]);
  expect(differences(ours.results(), theirs.results())).toEqual([]);
  expect(existsSync(ours.path("artifacts/.store/objects"))).toBe(false);
  for (const [study, text] of [
    [ours, "ours"],
    [theirs, "theirs"],
  ]) {
    study.write("raw-data/a.txt", text);
    study.run([], { env });
  }

  rmSync(theirs.root, { recursive: true });
  expect(gc(ours, [], env)).toMatchObject({
    freed: { bytes: 0 },
    kept: { results: 3 },
    others: [{ folder: theirs.root, gone: true }],
  });
  expect(demersus(["-C", ours.root, "gc", "--forget", "nowhere"], { env }).status).toBe(2);
  expect(gc(ours, ["--forget", theirs.root], env)).toMatchObject({
    freed: { results: 2 },
    kept: { results: 1 },
    others: [],
  });
});

test("a study whose own store another one shares keeps its results", () => {
  const [owner, guest] = [reading("owner's"), reading("guest's")];
  const env = { DEMERSUS_STORE: owner.path("artifacts/.store") };
  owner.run();
  guest.run([], { env });
  for (const collection of [gc(guest, [], env), gc(owner)])
    expect(collection).toMatchObject({ freed: { bytes: 0 }, kept: { results: 2 } });
});

test("two studies write the same branches at once, and gc during their builds waits and takes nothing", async () => {
  const gate = Study.with({ x: "hold", y: "hold" });
  const env = { DEMERSUS_STORE: scratchFolder() };
  const common = Array.from({ length: 100 }, (_, i) => String(i));
  const studies = ["x", "y"].map((last) =>
    toy(`draws({}, { keys: ${JSON.stringify([...common, last])} })`, { "draws.ts": gatedDraws(gate) }),
  );
  const runs = studies.map((study) => study.start(["--jobs", "1"], { env }));
  await until(() => ["x", "y"].every((key) => existsSync(gate.path(`${key}.held`))));
  const collector = toy("", {}).start(["--json"], { command: "gc", env });
  await collector.says("Waiting for the runs");
  for (const key of ["x", "y"]) rmSync(gate.path(key));
  expect(await Promise.all([...runs, collector].map(({ exit }) => exit))).toEqual([0, 0, 0]);
  expect(JSON.parse(collector.stdout())).toMatchObject({ freed: { bytes: 0 }, kept: { results: 104 } });
  for (const study of studies)
    expect(study.run([], { env })).toMatchObject({ ran: [], stderr: expect.not.stringContaining("damage") });
});

test.skipIf(notPosix)("what is written to a store that a group may write to stays writable by that group", () => {
  const store = scratchFolder();
  chmodSync(store, 0o2770);
  reading("a").run([], { env: { DEMERSUS_STORE: store } });
  const modes = readdirSync(store, { recursive: true }).map((name) =>
    (statSync(join(store, name)).mode & 0o7777).toString(8),
  );
  expect(new Set(modes)).toEqual(new Set(["2770", "660"]));
});

test.skipIf(notPosix)(
  "a shared store on a file system that cannot lock, or locks for one machine only, is refused",
  () => {
    const study = toy("", {});
    const store = join(scratchFolder(), "on nfs");
    const mounted = (options) => ({
      mounts: `/dev/sda / ext4 rw 0 0\nserver:/x ${store.replace(" ", "\\040")} nfs ${options} 0 0\n`,
    });
    const run = (description, status) =>
      study.run([], { status, env: { ...fault(description).env, DEMERSUS_STORE: store } }).stderr;
    run(mounted("rw,local_lock=none"), 0);
    expect(run(mounted("rw,nolock,local_lock=all"), 2)).toMatch(/on nfs cannot be locked .*mounted with nolock/);
    expect(run({ kind: "no locks" }, 2)).toContain("cannot be locked (ENOLCK)");
    expect(run({ kind: "locks that do nothing" }, 2)).toContain("could be taken again");
  },
);
