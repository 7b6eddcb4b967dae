// Two people, each with a clone of one study.
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, rmSync } from "node:fs";
import { unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { sealText } from "../../src/audit/seal.ts";
import { ask, auditedFiles, effectsOn, released } from "../support/audited.ts";
import { Study } from "../support/study.ts";

const git = (study, ...args) =>
  execFileSync("git", ["-C", study.root, "-c", "user.name=test", "-c", "user.email=test@example.org", ...args], {
    encoding: "utf8",
    stdio: "pipe",
  });

function releaseAndCommit(study, name) {
  study.run();
  ask(study, `release ${name}`);
  git(study, "add", "--all");
  git(study, "commit", "--message", name);
}

function unpack(zip, study, name) {
  for (const [path, bytes] of Object.entries(unzipSync(zip))) study.write(`releases/${name}/${path}`, bytes);
}

test("release, clone, update, merge and swap releases: every log stays intact, and tampering is still caught", () => {
  const ann = Study.with({ ...auditedFiles, ".gitignore": "/artifacts/\n*.zip\n", ".gitattributes": "* -text\n" });
  git(ann, "init", "--initial-branch=main");
  releaseAndCommit(ann, "2025");
  const ben = new Study();
  git(ben, "clone", ann.root, ".");
  expect(ask(ben, "verify 2025", 2).stderr).toContain("Unpack its export into releases/2025/");

  ben.append("raw-data/east.csv", ["2022,Bird,5"]);
  releaseAndCommit(ben, "2026");
  ann.replace("pipeline.config.ts", "scale: 1", "scale: 2");
  git(ann, "commit", "--all", "--message", "Scale");
  git(ann, "pull", "--no-rebase", "--no-edit", ben.root, "main");
  expect(git(ann, "ls-files", "releases")).toBe("releases/2025/manifest.json\nreleases/2026/manifest.json\n");

  // One release travels as an export, and the other as a copy of its folder.
  ask(ann, `export 2025 ${ann.path("2025.zip")}`);
  const zip = readFileSync(ann.path("2025.zip"));
  unpack(zip, ben, "2025");
  cpSync(ben.path("releases/2026"), ann.path("releases/2026"), { recursive: true });
  expect(ask(ben, "log")).toMatchObject({ intact: true, elsewhere: ["2025"] });
  expect(ask(ann, "log")).toMatchObject({ intact: true, elsewhere: ["2026"] });
  expect(ask(ann, "verify 2026").outcome).toBe("identical");
  expect(effectsOn(ask(ben, "bridge 2025 2026"), "peak")).toMatchObject({
    "new years in raw-data/east.csv": { effect: 5 },
  });

  // A file browser packs the folder itself.
  const packed = Object.entries(unzipSync(zip)).map(([path, bytes]) => [`2025/${path}`, bytes]);
  ben.write("again.zip", zipSync(Object.fromEntries([...packed, ["__MACOSX/2025/._log.jsonl", new Uint8Array(1)]])));
  ask(ben, `verify ${ben.path("again.zip")} --hashes-only`);

  const forged = ben.read("releases/2025/manifest.json").replace(/^\{"sha256":"\w+",/, "{");
  ben.write("releases/2025/manifest.json", sealText(forged.replaceAll('"estimate":10', '"estimate":9')));
  expect(ask(ben, "verify 2025 --hashes-only", 1).faults[0].message).toContain("manifest.json does not match");

  // Ann's own release does not become another's by being unpacked, nor by the loss of her log.
  unpack(zip, ann, "2025");
  rmSync(ann.path("releases/log.jsonl"));
  expect(ask(ann, "log", 1)).toMatchObject({ faults: [{ path: "releases/log.jsonl", line: 1 }], elsewhere: ["2026"] });
});

test("a colleague's release of the same name serves from another folder, but cannot pass for one's own", () => {
  const ann = released();
  const ben = released({ ...auditedFiles, "raw-data/east.csv": `${auditedFiles["raw-data/east.csv"]}2022,Bird,5\n` });
  const bring = (name) => cpSync(ben.path("releases/first"), ann.path(`releases/${name}`), { recursive: true });
  bring("bens");
  expect(ask(ann, "log")).toMatchObject({ intact: true, elsewhere: ["bens"] });
  expect(ask(ann, "diff first bens").headlines).toMatchObject([{ before: 10, after: 15 }]);
  bring("first");
  expect(ask(ann, "log", 1).faults).toMatchObject([
    { path: "releases/first/manifest.json", message: expect.stringContaining("folder of another name") },
  ]);
});
