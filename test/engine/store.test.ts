import { createHash } from "node:crypto";
import { existsSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { Store } from "../../src/engine/store/store.ts";
import { differences, Study, scratchFolder } from "../support/study.ts";
import { fixturePath, readBytes } from "../support/tables.ts";
import { stageModule, toy } from "../support/toy.ts";

function built() {
  const study = toy("twice({ from: series({}) })", {
    "series.ts": stageModule("series", "Float64Array.of(1, 2)"),
    "twice.ts": stageModule("twice", "[...inputs.from].map((x) => 2 * x)", { inputs: "{ from: any }" }),
  });
  study.run();
  return study;
}

test("after damage to any one file of the store, a plain run gives the clean result", () => {
  const clean = built();
  const stored = Object.entries(clean.results({ store: true })).filter(([name]) => name.startsWith(".store"));
  expect(stored.length).toBeGreaterThan(12);
  for (const [i, [name, content]] of stored.entries()) {
    const study = clean.copyTo(scratchFolder());
    study.write(`artifacts/${name}`, i % 3 === 0 ? "" : Buffer.from(content.replace(/[1-9?]/, "0"), "latin1"));
    for (const stage of ["series", "twice"]) rmSync(study.path(`artifacts/${stage}`), { recursive: true });
    study.run();
    expect(differences(clean.results(), study.results()), name).toEqual([]);
  }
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

test("a store of a later format is refused, with both versions named", () => {
  const study = built();
  const content = { format: 99 };
  study.write(
    "artifacts/.store/format.json",
    JSON.stringify({ sha256: createHash("sha256").update(JSON.stringify(content)).digest("hex"), content }),
  );
  expect(study.run([], { status: 2 }).stderr).toMatch(/has format 99.*reads format 1/);
});

test("a store of format 1 opens whole, and serves its results", () => {
  const files = JSON.parse(readBytes(fixturePath("store-format-1.json.gz")));
  const study = Study.with(
    Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text, "base64")])),
  );
  const store = new Store(study.path("artifacts/.store"));
  const keys = Object.keys(files).flatMap((name) => /results\/(..)\/(\w+)\.json/.exec(name)?.slice(1).join("") ?? []);
  expect(keys.map((key) => store.find(key).fingerprint.stage).sort()).toEqual(["draws", "draws", "draws", "read-a"]);
  study.run();
  expect(study.read("artifacts/draws/lengths.csv")).toBe("key,length\na,3\nb,3\n");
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
