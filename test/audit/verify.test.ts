import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { openArchive, packingFaults, sumFaults } from "../../src/audit/archive.ts";
import { parseLog } from "../../src/audit/log.ts";
import { parseManifest } from "../../src/audit/manifest.ts";
import { ask, auditedFiles, released } from "../support/audited.ts";
import { crateFaults, expandCrate } from "../support/crate.ts";
import { demersus, scratchFolder } from "../support/study.ts";

const first = released();
ask(first, `export first ${first.path("first.zip")}`);
const zip = readFileSync(first.path("first.zip"));
const members = unzipSync(zip);

const flipped = (bytes, at = bytes.length >> 1) => Buffer.from(bytes).map((byte, i) => (i === at ? byte ^ 1 : byte));

/** In an empty folder, far from any study. */
function verifyZip(bytes, ...flags) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "a.zip"), bytes);
  return { cwd, ...demersus(["verify", "a.zip", ...flags], { cwd }) };
}

test("exporting twice gives the same bytes, in any time zone, and overwrites no other file", () => {
  demersus(["-C", first.root, "export", "first", first.path("again.zip")], { env: { TZ: "Pacific/Kiritimati" } });
  expect(readFileSync(first.path("again.zip")).equals(zip)).toBe(true);
  first.write("mine.zip", "mine");
  ask(first, `export first ${first.path("mine.zip")}`, 2);
  expect(first.read("mine.zip")).toBe("mine");
});

test("a zip verifies alone, and says that its code is run", () => {
  const { status, stdout, stderr } = verifyZip(zip);
  expect([status, stdout]).toEqual([0, expect.stringContaining("3 of 3 stages byte-identical")]);
  expect(stderr).toContain("which is code");
  expect(demersus(["verify", "--help"]).stdout).toContain("config is a program");
});

describe("one flipped byte is caught and located", () => {
  test("in each file of an archive", () => {
    for (const [path, bytes] of Object.entries(members)) {
      const { status, stderr } = verifyZip(zipSync({ ...members, [path]: flipped(bytes) }));
      expect([status, stderr], path).toEqual([1, expect.stringContaining(path)]);
      expect(stderr).not.toContain("Recomputing");
    }
  });

  test("in each file of a release, as is a file that was added", () => {
    const study = first.copyTo(scratchFolder());
    const paths = Object.keys(JSON.parse(study.read("releases/first/manifest.json")).files).map(
      (path) => `releases/first/${path}`,
    );
    for (const path of paths) study.write(path, flipped(readFileSync(study.path(path))));
    study.write("releases/first/raw-data/extra.csv", "");
    expect(ask(study, "verify first", 1).faults.map(({ path }) => path)).toEqual([
      ...paths,
      "releases/first/raw-data/extra.csv",
    ]);
    for (const command of ["diff first", `export first ${study.path("b.zip")}`])
      expect(ask(study, command, 2).stderr).toContain(paths[0]);
  });

  test("at every place in the log and the manifest", () => {
    const log = readFileSync(first.path("releases/log.jsonl"));
    for (const at of log.keys()) {
      const line = log.subarray(0, at).toString().split("\n").length;
      expect(parseLog(flipped(log, at)).faults, `byte ${at}`).toMatchObject([{ line }]);
    }
    const manifest = members["manifest.json"];
    for (const at of manifest.keys()) expect(parseManifest(flipped(manifest, at), "manifest.json")).toBe("altered");
  });

  test("anywhere in the zip itself", () => {
    const isCaught = (bytes) => {
      try {
        return packingFaults(bytes, "a.zip").length + sumFaults(openArchive(bytes, "a.zip", 1e6)).length > 0;
      } catch (error) {
        return error.code === "DEMERSUS_BAD_INPUT";
      }
    };
    expect(isCaught(zip)).toBe(false);
    const places = [...zip.keys()].filter((at) => at % 23 === 0 || at > zip.length - 120);
    expect(places.filter((at) => !isCaught(flipped(zip, at)))).toEqual([]);
  });
});

test.each([
  [
    "Math.random()",
    "peak.ts",
    /first stage that differs is peak\. In headlines.csv, row 2, column estimate was .* differ by .* uses Math.random/,
  ],
  ["Date.now() / 1e15", "peak.ts", /first stage that differs is peak.* uses Date.now/],
])("a stage that adds %s is named", (call, file, message) => {
  const study = released({
    ...auditedFiles,
    [file]: auditedFiles[file].replace("(it) => it,", `(it) => it + ${call},`),
  });
  expect(study.command("verify", "first")).toMatchObject({ status: 1, stdout: expect.stringMatching(message) });
});

test("rounding noise is equal within the stated tolerance, not byte-identical; --hashes-only runs nothing", () => {
  const noisy = auditedFiles["peak.ts"].replace("(it) => it,", "(it) => it + Number(process.env.NOISE ?? 0),");
  const study = released({ ...auditedFiles, "peak.ts": `${noisy}\nconsole.log("the code ran");` });
  const verify = (NOISE, ...flags) => demersus(["-C", study.root, "verify", "first", ...flags], { env: { NOISE } });
  expect(verify("1e-11")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/2 of 3.*\n.*tolerance of 1e-9: peak.* 1.0e-12/),
    stderr: expect.stringContaining("the code ran"),
  });
  expect(verify("1e-11", "--tolerance", "0").status).toBe(1);
  expect(verify("1e-6")).toMatchObject({ status: 1, stdout: expect.stringContaining("was 10 and is now 10.000001") });
  expect(verify("1", "--hashes-only")).toMatchObject({ status: 0, stderr: "" });
});

test("a difference in a stage's value alone is found, even a swap of two entries deep in a long array", () => {
  const draws =
    "Float64Array.from({ length: 2000 }, (_, i) => (process.env.SWAP && (i === 1 || i === 2) ? 3 - i : i) + 0.5)";
  const study = released({
    ...auditedFiles,
    "peak.ts": auditedFiles["peak.ts"].replace("value: null", `value: ${draws} as never`),
  });
  expect(demersus(["-C", study.root, "verify", "first", "--tolerance", "1e-12"], { env: { SWAP: "1" } })).toMatchObject(
    {
      status: 1,
      stdout: expect.stringContaining("In its value, weightedSize was"),
    },
  );
});

test("an archive with a name that climbs, or that unpacks too large, is refused with nothing written", () => {
  for (const name of ["../climbed.txt", "/rooted.txt", "a\\..\\b.txt", "C:/drive.txt"]) {
    const { status, stderr, cwd } = verifyZip(zipSync({ ...members, [name]: new Uint8Array(1) }));
    expect([status, stderr]).toEqual([2, expect.stringContaining("could lead outside")]);
    expect([readdirSync(cwd), existsSync(join(cwd, "../climbed.txt"))]).toEqual([["a.zip"], false]);
  }
  const large = verifyZip(zipSync({ ...members, zeros: new Uint8Array(3e6) }), "--max-size", "2");
  expect([large.status, large.stderr]).toEqual([2, expect.stringContaining("--max-size")]);
  expect(verifyZip("not a zip")).toMatchObject({ status: 2, stderr: expect.stringContaining("not a zip") });
});

test("the files of a zip that are not damaged can still be read, and one with many damaged is refused", () => {
  const damaged = (count) => {
    const files = Array.from({ length: 2 * count }, (_, i) => [`f${1000 + i}`, Buffer.alloc(99, i)]);
    const bytes = Buffer.from(zipSync(Object.fromEntries(files)));
    // Deflate has no block of type 3.
    for (let i = 0; i < count; i++) bytes[bytes.indexOf(`f${1000 + 2 * i}`) + 5] = 7;
    return openArchive(bytes, "a.zip", 1e6);
  };
  const { paths, read } = damaged(3);
  expect(paths.map((path) => read(path)?.[0])).toEqual([undefined, 1, undefined, 3, undefined, 5]);
  expect(() => damaged(11)).toThrow("over 10 of its files are damaged");
});

describe("the crate", () => {
  const text = Buffer.from(members["ro-crate-metadata.json"]).toString();
  const paths = Object.keys(members);

  test("meets every MUST, and holds checksums, settings, seeds, origins and credits", () => {
    expect(crateFaults(JSON.parse(text), paths)).toEqual([]);
    const expected = [
      { "@id": "./", license: "CC0-1.0", description: expect.stringMatching(/Agreed[\s\S]*simulated input/) },
      {
        "@id": "raw-data/east.csv",
        sha256: expect.stringMatching(/^\w{64}$/),
        creditText: "Made up for this test",
        description: expect.stringContaining("Origin: simulated"),
      },
      { name: "scale", value: 1 },
      { name: "seed", value: "1/peak" },
    ];
    expect(JSON.parse(text)["@graph"]).toEqual(
      expect.arrayContaining(expected.map((it) => expect.objectContaining(it))),
    );
  });

  test("loses nothing when it is expanded as JSON-LD, its credits included", async () => {
    const crate = JSON.parse(text);
    const file = (await expandCrate(crate)).find((entity) => entity["@id"].endsWith("raw-data/east.csv"));
    expect(file["http://schema.org/creditText"]).toEqual([{ "@value": "Made up for this test" }]);
    await expect(expandCrate({ ...crate, "@context": crate["@context"].slice(0, 2) })).rejects.toThrow();
  });

  test.each([
    ["ro-crate-metadata.json", "@type", "about", "conformsTo"],
    ["./", "@type", "name", "description", "license", "datePublished", "conformsTo", "mainEntity", "hasPart"],
    ["https://w3id.org/ro/wfrun/provenance/0.5", "@type"],
    ["raw-data/east.csv", "@type"],
    ["pipeline.config.ts", "@type", "name", "programmingLanguage", "hasPart"],
    ["#typescript", "name", "url", "version"],
    ["#run", "@type", "instrument"],
    ["#run/", "@id", "@type", "instrument"],
    ["#tool/peak", "@id", "@type"],
    ["#step/peak", "workExample"],
    ["#control/peak", "instrument", "object"],
    ["#engine", "instrument", "object", "result"],
  ])("fails without %s or any of its required fields", (id, ...fields) => {
    for (const field of [undefined, ...fields]) {
      const crate = JSON.parse(text);
      const graph = crate["@graph"];
      const i = graph.findIndex((entity) => (id === "#run/" ? entity["@id"].startsWith(id) : entity["@id"] === id));
      if (field) delete graph[i][field];
      else graph.splice(i, 1);
      expect(crateFaults(crate, paths), field).not.toEqual([]);
    }
  });
});
