import { expect, test } from "vitest";
import { sealText } from "../../src/audit/seal.ts";
import { Store } from "../../src/engine/store/store.ts";
import { ask, effectsOn } from "../support/audited.ts";
import { Study } from "../support/study.ts";
import { fixturePath, readBytes } from "../support/tables.ts";

function kept() {
  const files = Object.entries(JSON.parse(readBytes(fixturePath("audit-format-1.json.gz"))));
  return Study.with(Object.fromEntries(files.map(([name, base64]) => [name, Buffer.from(base64, "base64")])));
}

test("a store, a log, a release and an export of format 1 open whole, and the upgrade is a bridge's first step", () => {
  const study = kept();
  const { stages } = ask(study, "trace peak --release first");
  ask(study, "gc");
  const store = new Store(study.path("artifacts/.store"));
  expect(stages.map(({ key }) => store.find(key).value.digest)).toEqual(stages.map(({ value }) => value));
  expect(ask(study, `verify ${study.path("first.zip")}`).verified).toBe(true);

  study.append("raw-data/east.csv", ["2022,Bird,5"]);
  study.run();
  expect(ask(study, "log").records.map(({ type }) => type)).toEqual(["run", "release", "run"]);
  expect(ask(study, "verify first --hashes-only").verified).toBe(true);
  expect(Object.entries(effectsOn(ask(study, "bridge first"), "peak"))).toMatchObject([
    ["the version of demersus", { effect: 0 }],
    ["new years in raw-data/east.csv", { effect: 5 }],
  ]);
});

test("what an upgrade did to a number is credited to the version, and a later format is refused by name", () => {
  const study = kept();
  const rewrite = (from, to) => {
    const text = study.read("releases/first/manifest.json").replace(/^\{"sha256":"\w+",/, "{");
    study.write("releases/first/manifest.json", sealText(text.replaceAll(from, to)));
  };
  rewrite('"estimate":10', '"estimate":9');
  expect(effectsOn(ask(study, "bridge first"), "peak")).toMatchObject({ "the version of demersus": { effect: 1 } });
  rewrite('"format":1', '"format":3');
  expect(ask(study, "verify first", 2).stderr).toMatch(/format 3.*reads format 1 or 2/);
});
