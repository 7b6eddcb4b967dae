import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { digestOf } from "../../src/engine/digest.ts";
import { packed, unpacked } from "../../src/engine/store/packing.ts";
import { objectsOf, Store } from "../../src/engine/store/store.ts";
import { cli, differences, Study, scratchFolder } from "../support/study.ts";
import { fixturePath, readBytes } from "../support/tables.ts";
import { fault, holdUntil, notPosix, stageModule, toy } from "../support/toy.ts";

let original: Study;

function built() {
  if (!original) {
    original = toy("twice({ from: series({}) })", {
      // Large enough to have a checksum.
      "series.ts": stageModule("series", "new Float64Array(20_000).map((_, i) => i + 1)"),
      "twice.ts": stageModule("twice", "[...inputs.from.slice(0, 2)].map((x) => 2 * x)", { inputs: "{ from: any }" }),
    });
    original.run();
  }
  return original.copyTo(scratchFolder());
}

const harms = {
  emptied: (study, name) => study.write(name, ""),
  "one bit flipped": (study, name) => {
    const bytes = readFileSync(study.path(name));
    bytes[bytes.length >> 1] ^= 1;
    study.write(name, bytes);
  },
  "made a folder": (study, name) => {
    rmSync(study.path(name));
    study.write(`${name}/inner`, "");
  },
};

test("after damage to any one file of the store, a plain run reports it and gives the clean result", () => {
  const clean = built();
  const stored = Object.keys(clean.results({ store: true })).filter((name) => name.startsWith(".store"));
  const records = stored.filter((name) => name.includes("results/"));
  const served = records.flatMap((name) => objectsOf(JSON.parse(clean.read(`artifacts/${name}`)).content));
  expect([records.length, served.length]).toEqual([2, 5]);
  for (const name of stored) {
    const isObject = name.includes("objects/");
    const study = built();
    harms[isObject ? "one bit flipped" : "emptied"](study, `artifacts/${name}`);
    const { stderr } = study.run();
    expect(differences(clean.results(), study.results()), name).toEqual([]);
    const matters = isObject ? served.some((digest) => name.endsWith(digest.slice(2))) : name.endsWith(".json");
    expect(stderr.includes(`The store had damage: artifacts/${name}`), name).toBe(matters);
    expect(stderr).not.toContain("edited");
  }
});

test.each(Object.keys(harms))("with every file of the store %s, one run repairs them all", (harm) => {
  const study = built();
  const clean = study.results({ store: true });
  for (const name of Object.keys(clean)) if (name.startsWith(".store")) harms[harm](study, `artifacts/${name}`);
  expect(study.run().ran).toEqual(["series", "twice"]);
  const after = study.results({ store: true });
  expect(differences(clean, after)).toEqual([".store/lock.holder"]);
});

test("a copy and its stored object that were altered alike do not vouch for each other", () => {
  const study = built();
  const clean = study.results();
  const digest = JSON.parse(clean["series/about.json"]).sha256["value.json"];
  for (const name of ["series/value.json", `.store/objects/${digest.slice(0, 2)}/${digest.slice(2)}`]) {
    harms["one bit flipped"](study, `artifacts/${name}`);
  }
  expect(study.run().ran).toEqual(["series"]);
  expect(differences(clean, study.results())).toEqual([]);
});

test("with the store deleted, old copies are neither taken for edits nor left behind", () => {
  const study = built();
  rmSync(study.path("artifacts/.store"), { recursive: true });
  study.replace("twice.ts", "value.json", "deep/down.json");
  expect(study.run().stderr).not.toContain("edited");
  expect(Object.keys(study.results()).slice(2)).toEqual(["twice/about.json", "twice/deep/down.json"]);
});

test.skipIf(notPosix)("looking needs no lock and no write access, and a run says that it has none", () => {
  const study = built();
  study.replace("twice.ts", "2 * x", "3 * x");
  // Root may write anywhere until it gives that right up.
  const asReader =
    process.getuid() === 0 ? ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] : [];
  const command = (...args) => {
    const [program, ...rest] = [...asReader, process.execPath, cli, "-C", study.root, ...args];
    return spawnSync(program, rest, { encoding: "utf8" });
  };
  spawnSync("chmod", ["-R", "a-w", study.root]);
  onTestFinished(() => void spawnSync("chmod", ["-R", "u+w", study.root]));
  expect(command("status").stdout).toMatch(/current +series.*\nstale +twice/);
  for (const args of [["graph"], ["gc", "--dry-run"]])
    expect(command(...args)).toMatchObject({ status: 0, stderr: "" });
  expect(command("run")).toMatchObject({ status: 1, stderr: expect.stringContaining("you have no permission") });
});

test("an edited copy is restored without computing, and the edit and the user's own files are kept", () => {
  const study = built();
  study.write("artifacts/twice/value.json", "my edit");
  study.write("artifacts/twice/notes.txt", "mine");
  expect(study.command("status").stdout).toMatch(/restorable +twice +artifacts\/twice\/value.json differs/);
  const { ran, stderr } = study.run();
  expect(ran).toEqual([]);
  expect(study.read("artifacts/twice/value.json")).toBe("[2,4]");
  expect(study.read(/now (artifacts\S+)\./.exec(stderr)[1])).toBe("my edit");
  expect(study.read("artifacts/twice/notes.txt")).toBe("mine");
});

test("copies go when their file or their stage does, so that none passes as current", () => {
  const study = built();
  study.replace("series.ts", "value.json", "renamed.json");
  study.replace("pipeline.config.ts", "twice({ from: series({}) })", "series({})");
  study.run();
  expect(Object.keys(study.results())).toEqual(["series/about.json", "series/renamed.json"]);
  expect(existsSync(study.path("artifacts/twice"))).toBe(false);
});

test("a stage cannot write outside its folder", () => {
  const study = built();
  study.replace("series.ts", "value.json", "../../pipeline.config.ts");
  expect(study.run([], { status: 1 }).stderr).toContain("cannot name a result file");
});

test("a result file that is neither text nor bytes is named, and any typed array is written as its bytes", () => {
  const writing = (content) => stageModule("write", "1").replace("JSON.stringify(value)", content);
  const study = toy("write({})", { "write.ts": writing("[{ year: 2001 }]") });
  expect(study.run([], { status: 1 }).stderr).toContain('The result file "value.json" must be given as text or bytes');
  study.write("write.ts", writing("new Float64Array(4096).fill(0.5)"));
  study.run();
  expect(study.results()["write/value.json"]).toBe("\0\0\0\0\0\0\xe0\x3f".repeat(4096));
});

test("a store of a later format is refused, with both versions named", () => {
  const study = built();
  const content = { format: 99 };
  study.write(
    "artifacts/.store/format.json",
    JSON.stringify({ sha256: createHash("sha256").update(JSON.stringify(content)).digest("hex"), content }),
  );
  expect(study.run([], { status: 2 }).stderr).toMatch(/has format 99.*reads formats 1 and 2/);
});

test("a store of format 1 opens whole, and serves its results", () => {
  const files = JSON.parse(readBytes(fixturePath("store-format-1.json.gz")));
  const study = Study.with(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text, "base64")])),
  );
  const store = new Store(study.path("artifacts/.store"));
  const keys = Object.keys(files).flatMap((name) => /results\/(..)\/(\w+)\.json/.exec(name)?.slice(1).join("") ?? []);
  expect(keys.map((key) => store.find(key).fingerprint.stage).sort()).toEqual(["draws", "draws", "draws", "read-a"]);
  expect(JSON.parse(study.command("gc", "--json").stdout).kept.results).toBe(4);
  expect(keys.map((key) => typeof store.find(key))).toEqual(keys.map(() => "object"));
  study.run();
  expect(study.read("artifacts/draws/lengths.csv")).toBe("key,length\na,3\nb,3\n");
  // It stays as 0.2.0 can read it.
  const text = "1,2\n".repeat(9000);
  expect(readFileSync(store.objectPath(store.put(text)), "utf8")).toBe(text);
  expect(JSON.parse(study.read("artifacts/.store/format.json")).content).toEqual({ format: 1 });
});

test("a file in place of a stage's folder, or a folder in place of its file, is set aside", () => {
  const study = built();
  const clean = study.results();
  for (const name of ["series", "twice/value.json"]) rmSync(study.path(`artifacts/${name}`), { recursive: true });
  study.write("artifacts/series", "a file");
  study.write("artifacts/twice/value.json/inner", "in a folder");
  expect(study.run().ran).toEqual([]);
  expect(differences(clean, study.results())).toEqual([]);
  expect(Object.values(study.results({ store: true }))).toEqual(expect.arrayContaining(["a file", "in a folder"]));
});

test("a new store keeps text in gzip, and gives back any bytes as they were put", () => {
  const store = new Store(scratchFolder());
  store.prepareForWriting();
  const table = Buffer.from(Array.from({ length: 9000 }, (_, i) => Math.sin(i)).join("\n"));
  const onDisk = (bytes) => readFileSync(store.objectPath(store.put(bytes)));
  expect(onDisk(table).length).toBeLessThan(table.length / 2);
  expect(gunzipSync(onDisk(table)).equals(table)).toBe(true);
  for (const bytes of [table, gzipSync(table), gzipSync(Buffer.alloc(9000), { level: 0 }), Buffer.alloc(0)])
    expect(store.get(store.put(bytes)).equals(bytes)).toBe(true);
  expect(store.damaged.size).toBe(0);
});

test("doubles that single precision holds take less than half the space, and any others keep every bit", () => {
  const store = new Store(scratchFolder());
  store.prepareForWriting();
  const draws = Float64Array.from({ length: 1000 }, (_, i) => Math.fround(Math.sin(i) * 10 ** (i % 3)));
  const withFirst = (value) => Buffer.from(draws.with(0, value).buffer);
  const onDisk = (bytes) => readFileSync(store.objectPath(store.put(bytes)));
  for (const value of [1, -0, -Infinity, 2 ** -149]) expect(onDisk(withFirst(value)).length).toBeLessThan(4000);
  const looksPacked = onDisk(withFirst(1));
  for (const bytes of [...[1, -0, -Infinity, 2 ** -149, 0.1, 1e300, Number.NaN].map(withFirst), looksPacked])
    expect(store.get(store.put(bytes)).equals(bytes)).toBe(true);
  expect(store.damaged.size).toBe(0);
});

test("packed draws that are damaged anywhere are not taken for the draws", () => {
  const bytes = Buffer.from(Float64Array.from({ length: 1000 }, (_, i) => Math.fround(Math.sin(i))).buffer);
  const file = Buffer.from(packed(bytes));
  expect(unpacked(file, digestOf(bytes)).equals(bytes)).toBe(true);
  const flipped = [0, 4, 7, 8, 2000, 3030, file.length - 5].map((at) => Buffer.from(file.with(at, file[at] ^ 0x40)));
  for (const damaged of [...flipped, ...[4, 6, 8, 3008, file.length - 1].map((end) => file.subarray(0, end))])
    expect(unpacked(damaged, digestOf(bytes))).toBeUndefined();
});

test("a file that is open elsewhere is tried again, and then named", () => {
  const study = built();
  study.replace("twice.ts", "2 * x", "3 * x");
  const inUse = (refusals) => fault({ kind: "file in use", file: join("twice", "value.json"), refusals });
  expect(study.run([], { ...inUse(1e9), status: 1 }).stage("twice").error).toMatch(
    /twice.value\.json cannot be written: it is open in another program\. Close it/,
  );
  expect(study.read("artifacts/twice/value.json")).toBe("[2,4]");
  study.run([], inUse(3));
  expect(study.read("artifacts/twice/value.json")).toBe("[3,6]");
});

test("a run that its receipt vouches for reports what the long way does, and an edit during a run is not vouched for", async () => {
  const gate = new Study();
  const study = toy('last({ from: first({ file: "a.txt" }) })', {
    "first.ts": stageModule("first", '(warn("thin data"), 1)', { inputs: "{ file: rawFile }" }),
    "last.ts": stageModule("last", "await held(2)", { ...holdUntil(gate.path("open")), inputs: "{ from: any }" }),
    "raw-data/a.txt": "",
  });
  const run = study.start();
  await run.says("holding");
  study.write("artifacts/first/value.json", "edited meanwhile");
  gate.write("open", "");
  await run.exit;
  expect(study.run().stderr).toContain("had been edited");
  const short = study.run();
  rmSync(study.path("artifacts/.store/receipt.json"));
  expect(JSON.stringify(study.run().stages)).toBe(JSON.stringify(short.stages));
  expect(short.stage("first").warnings).toHaveLength(2);
});
