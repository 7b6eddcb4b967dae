import { execFileSync } from "node:child_process";
import { readdirSync, symlinkSync, truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { digestOf } from "../../src/engine/digest.ts";
import { mostRawBytes, RawData } from "../../src/engine/study/raw-data.ts";
import { limits } from "../../src/tables/limits.ts";
import { Study } from "../support/study.ts";
import { stageModule, toy } from "../support/toy.ts";

const described = (resources, files = {}) =>
  new RawData(Study.with({ ...files, "raw-data/datapackage.json": JSON.stringify({ resources }, null, 1) }).root);

describe.skipIf(process.platform === "win32")("what only looks like no file, or like a file", () => {
  test("a broken link is an error, whether it stands for the file, its folder or datapackage.json", () => {
    const study = Study.with({ "raw-data/real/a.csv": "a" });
    symlinkSync(study.path("unmounted/a.csv"), study.path("raw-data/a.csv"));
    symlinkSync(study.path("unmounted"), study.path("raw-data/drive"));
    symlinkSync(study.path("raw-data/real"), study.path("raw-data/sound"));
    const rawData = new RawData(study.root);
    expect(() => rawData.read("a.csv")).toThrow(/^raw-data\/a.csv is a link to .*unmounted\/a.csv, which is not there/);
    expect(() => rawData.read("drive/2024/a.csv")).toThrow(/cannot be read: raw-data\/drive is a link/);
    expect(rawData.read("sound/a.csv").digest).toBe(digestOf("a"));
    expect([rawData.read("sound/b.csv"), rawData.read("none/b.csv")]).toEqual([undefined, undefined]);

    expect(rawData.edits()).toEqual([]);
    study.write("unmounted/a.csv", "mounted");
    expect(rawData.edits().map(({ path }) => path)).toEqual(["raw-data/a.csv"]);

    symlinkSync(study.path("nowhere"), study.path("raw-data/datapackage.json"));
    expect(() => new RawData(study.root)).toThrow(/datapackage.json is a link/);
  });

  test("a pipe is refused, and not waited for", () => {
    const study = Study.with({ "raw-data/a.csv": "" });
    execFileSync("mkfifo", [study.path("raw-data/pipe.csv")]);
    expect(() => new RawData(study.root).read("pipe.csv")).toThrow(/is a pipe or a device/);
  });

  // These files are sparse, and take no room.
  test("an oversize file is refused by its size, and is not stored", () => {
    expect(mostRawBytes.table).toBe(limits.fileBytes);
    const study = Study.with({
      "raw-data/counts.csv": "",
      "pipeline.config.ts": `import { defineStudy, readMoultCounts } from "demersus";
export default defineStudy({ seed: 1, stages: [readMoultCounts({ file: "counts.csv" })] });`,
    });
    truncateSync(study.path("raw-data/counts.csv"), 400_000_001);
    expect(study.run([], { status: 2 }).stderr).toMatch(/counts.csv: The file has 401 MB, and the limit is 400 MB/);
    expect(readdirSync(study.path("artifacts"), { recursive: true }).filter((it) => /objects./.test(it))).toEqual([]);
    truncateSync(study.path("raw-data/counts.csv"), 3e9);
    expect(() => new RawData(study.root, ["counts.csv"]).read("counts.csv")).toThrow(/3 000 MB.*limit is 2 147 MB/);
  });
});

describe("files by address", () => {
  const entry = { path: "a.csv", address: "https://data.invalid/a", bytes: 1, hash: `sha256:${digestOf("a")}` };

  test.each([
    [{ hash: undefined }, /json:3:3: resources\[0\].hash: expected "sha256:"/],
    [{ hash: "md5:0cc175b9" }, /json:7:12: resources\[0\].hash/],
    [{ bytes: "1" }, /bytes: expected the file's size/],
    [{ path: "../a.csv" }, /path: expected the name of one file under raw-data/],
    [{ redistribute: "no" }, /redistribute: expected true or false/],
  ])("%o is refused at its place", (change, message) => {
    expect(() => described([{ ...entry, ...change }])).toThrow(message);
  });

  test("without an address, any other hash is let be", () => {
    expect(described([{ path: "a.csv", hash: "md5:0cc175b9", bytes: "1" }]).published()).toEqual([]);
  });

  test("terms follow both a file's name and its contents, and an address its contents alone", () => {
    const files = { "raw-data/a.csv": "edited", "raw-data/copy.csv": "a", "raw-data/mine.csv": "b" };
    const rawData = described([{ ...entry, redistribute: false, terms: "Ask." }], files);
    expect(["a.csv", "copy.csv", "mine.csv"].map((name) => rawData.sharingOf(rawData.read(name)))).toEqual([
      { redistribute: false, terms: "Ask." },
      { redistribute: false, terms: "Ask.", address: entry.address },
      { redistribute: true },
    ]);
  });
});

test("a misspelt field and a second entry of a file are named, in a run that has nothing else to do", () => {
  const entry = { name: "a", path: "a.txt", origin: "observed", mediatype: "text/plain", licenses: [] };
  const study = toy('first({ file: "a.txt" })', {
    "first.ts": stageModule("first", "1", { inputs: "{ file: rawFile }" }),
    "raw-data/a.txt": "",
  });
  const warningsWith = (...resources) => {
    study.write("raw-data/datapackage.json", JSON.stringify({ resources }));
    return study.run().stage("first").warnings;
  };
  expect(warningsWith(entry)).toEqual([]);
  expect(warningsWith({ ...entry, redistribut: false }, { ...entry, origin: "simulated" })).toEqual([
    expect.stringMatching(/"redistribut" of raw-data\/a.txt .* is ignored. Did you mean "redistribute"/),
    expect.stringContaining("has 2 entries"),
  ]);
});

test("a file is withheld if any of its entries says so", () => {
  const rawData = described([{ path: "a.csv" }, { path: "a.csv", redistribute: false }], { "raw-data/a.csv": "a" });
  expect(rawData.sharingOf(rawData.read("a.csv")).redistribute).toBe(false);
});
