// A study of built-in stages, as 0.2.0 left it. The expected ratio is the one that 0.2.0 printed.
import { expect, test } from "vitest";
import { Store } from "../../src/engine/store/store.ts";
import { ask } from "../support/audited.ts";
import { releasedStudy } from "../support/released.ts";
import { Study } from "../support/study.ts";
import { expectWithin } from "../support/tables.ts";

const ratioIn = (study) =>
  study.table("advice/headlines.csv").find(({ quantity }) => quantity.startsWith("fishing_ratio"));

test("the store, log, release and export of 0.2.0 open whole, and the study goes on from them", () => {
  const study = Study.with(releasedStudy());
  const before = ratioIn(study);
  expectWithin(before.estimate, 0.76, 0.005);

  const { stages } = ask(study, "trace advice --release advised");
  ask(study, "gc");
  const store = new Store(study.path("artifacts/.store"));
  expect(stages).toHaveLength(10);
  expect(stages.map(({ key }) => store.find(key).value.digest)).toEqual(stages.map(({ value }) => value));
  expect(ask(study, `verify ${study.path("advised.zip")} --tolerance 1e-4`).verified).toBe(true);

  expect(ask(study, "verify advised").verified).toBe(true);

  expect(study.run().stderr).not.toMatch(/damage|edited/);
  expect(ratioIn(study).quantity).toBe(before.quantity);
  expectWithin(ratioIn(study).estimate, Number(before.estimate), 1e-6);
  expect(ask(study, "log").records.map(({ type }) => type)).toEqual(["run", "release", "run"]);
  expect(ask(study, "verify advised --hashes-only").verified).toBe(true);

  study.replace("pipeline.config.ts", "lastTac: 90", "lastTac: 200");
  study.run();
  for (const command of ["diff", "bridge"]) expect(study.command(command, "advised").stdout).toContain("lastTac");
});
