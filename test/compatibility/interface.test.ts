// The expected names were read from a build of 0.2.0, and are promised to every later release.
import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeStage } from "../../src/engine/describe.ts";
import * as exported from "../../src/index.ts";
import { releasedConfigs, releasedJson } from "../support/released.ts";
import { demersus, Study } from "../support/study.ts";
import { repository } from "../support/tables.ts";

const library = { ...exported };
const promised = releasedJson("interface.json");
const gone = (names, present) => names.split(" ").filter((name) => name !== "" && !present.includes(name));

test("every name that 0.2.0 exported is still exported", () => {
  expect(gone(promised.exports, Object.keys(library))).toEqual([]);
  for (const group of ["kinds", "math", "cells"])
    expect(gone(promised[group], Object.keys(library[group]))).toEqual([]);
});

test.each(Object.entries(promised.stages))("%s keeps its inputs, settings and kind of result", (call, was) => {
  const { gives, inputs, settings } = describeStage(call, library[call].definition);
  const names = (list) => list.map(({ name }) => name);
  expect([gives, gone(was.inputs, names(inputs)), gone(was.settings, names(settings))]).toEqual([was.gives, [], []]);
});

test("every command keeps its flags", () => {
  for (const [command, flags] of Object.entries(promised.commands)) {
    const help = demersus([command, "--help"]).stdout;
    expect(help).toContain(`Usage: demersus ${command}`);
    expect(gone(flags, help.match(/--?\w[\w-]*/g)), command).toEqual([]);
  }
});

test("the configs and the types of 0.2.0 pass the type checker, and the configs still load", () => {
  const types = `export type { ${promised.types.replaceAll(" ", ", ")} } from "demersus";`;
  const compilerOptions = {
    ...{ strict: true, target: "es2023", module: "preserve", noEmit: true, skipLibCheck: true },
    ...{ allowImportingTsExtensions: true, paths: { demersus: [join(repository, "dist/types/src/index.d.ts")] } },
  };
  const study = Study.with({
    ...releasedConfigs,
    "types.ts": types,
    "tsconfig.json": JSON.stringify({ compilerOptions }),
  });
  const tsc = join(repository, "node_modules/typescript/bin/tsc");
  expect(spawnSync(process.execPath, [tsc], { cwd: study.root, encoding: "utf8" })).toMatchObject({
    stdout: "",
    status: 0,
  });

  cpSync(join(repository, "raw-data"), study.path("raw-data"), { recursive: true });
  const planned = JSON.parse(study.command("status", "--json").stdout).stages.map(({ name }) => name);
  const stages = new Set(Object.keys(releasedJson("results.json")).map((file) => file.split("/")[0]));
  expect(gone([...stages].join(" "), planned)).toEqual([]);
});
