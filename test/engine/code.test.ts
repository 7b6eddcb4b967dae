import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { portablePower } from "../../src/engine/code/portable-power.ts";
import { Study } from "../support/study.ts";
import { repository } from "../support/tables.ts";
import { notPosix, resultOf, stageModule, toy } from "../support/toy.ts";

const bystander = { "other.ts": stageModule("other", "0") };

test("a constant behind a re-export, a JSON file or a dynamic import is tracked, and named when it changes", () => {
  const imports = 'import { k } from "./lib/a.ts"; import table from "./lib/table.json";';
  const study = toy("total({}), other({})", {
    ...bystander,
    "total.ts": stageModule("total", 'k + table.n + (await import("./lib/late.ts")).late', { imports }),
    "lib/a.ts": 'export { k } from "./b.ts";',
    "lib/b.ts": "export const k = 1;",
    "lib/table.json": '{ "n": 10 }',
    "lib/late.ts": "export const late = 100;",
  });
  study.run();
  for (const [file, expected] of [
    ["lib/b.ts", 112],
    ["lib/table.json", 122],
    ["lib/late.ts", 222],
  ]) {
    study.replace(file, "1", "2");
    expect(study.command("status").stdout).toMatch(new RegExp(`stale +total +the code in ${file} changed\\n`));
    expect(study.run().ran).toEqual(["total"]);
    expect(resultOf(study, "total")).toBe(expected);
  }
});

test("comments, types, formatting and unused exports do not count, but a space inside a string does", () => {
  const study = toy("greet({})", {
    "greet.ts": stageModule("greet", "greeting()", { imports: 'import { greeting } from "./words.ts";' }),
    "words.ts": 'export function greeting() { return "a b"; }',
  });
  study.run();
  study.write(
    "words.ts",
    "/** Doc. */\r\nexport function greeting(): string {\r\n\treturn 'a b' // why\r\n}\r\nexport const unused = 1;",
  );
  expect(study.run().ran).toEqual([]);
  study.replace("words.ts", "a b", "a  b");
  expect(study.run().ran).toEqual(["greet"]);
});

test("a new file that takes over an import is noticed", () => {
  const study = toy("pick({})", {
    "pick.ts": stageModule("pick", "k", { imports: 'import { k } from "./lib";' }),
    "lib/index.ts": "export const k = 1;",
  });
  study.run();
  study.write("lib.ts", "export const k = 2;");
  study.run();
  expect(resultOf(study, "pick")).toBe(2);
});

test.skipIf(notPosix)("a linked package reruns its user when bumped, and when edited without a bump", () => {
  const linked = Study.with({
    "package.json": '{ "name": "rates", "version": "1.0.0" }',
    "index.js": "exports.rate = 1;",
  });
  const study = toy("user({}), other({})", {
    ...bystander,
    "user.ts": stageModule("user", "rate", { imports: 'import { rate } from "rates";' }),
  });
  mkdirSync(study.path("node_modules"));
  symlinkSync(linked.root, study.path("node_modules/rates"));
  study.run();
  expect(study.copyTo(new Study().path("deeper/down")).run().ran).toEqual([]);

  linked.replace("package.json", "1.0.0", "1.1.0");
  const bumped = study.run();
  expect([bumped.ran, bumped.stage("user").reasons]).toEqual([["user"], ["package rates changed from 1.0.0 to 1.1.0"]]);
  linked.replace("index.js", "1", "2");
  const edited = study.run();
  expect([edited.ran, edited.stage("user").reasons]).toEqual([["user"], ["the code in package rates changed"]]);
  expect(resultOf(study, "user")).toBe(2);
});

test("an import that cannot be followed, and a stage written inline, are refused", () => {
  const dynamic = toy("load({})", { "load.ts": stageModule("load", "await import(seed)") });
  expect(dynamic.run([], { status: 2 }).stderr).toMatch(/load.ts:\d+:\d+: What this loads cannot be tracked/);
  const inline = Study.with({
    "pipeline.config.ts": `${stageModule("here", "1")}\nimport { defineStudy } from "demersus";
export default defineStudy({ seed: 1, stages: [here({})] });`,
  });
  expect(inline.run([], { status: 2 }).stderr).toMatch(/Stage here: it is written inline.*module of its own/);
});

test.skipIf(notPosix)(
  "an import that is steered elsewhere, by a link or by package.json, is noticed though no source has changed",
  () => {
    const versions = { "v/1.ts": "export const k = 1;", "v/2.ts": "export const k = 2;" };
    const picking = (from, files) =>
      toy("pick({})", {
        ...versions,
        ...files,
        "pick.ts": stageModule("pick", "k", { imports: `import { k } from "${from}";` }),
      });
    const linked = picking("./links/k.ts", { "links/README": "" });
    const aliased = picking("#k", {});
    for (const k of [1, 2]) {
      rmSync(linked.path("links/k.ts"), { force: true });
      symlinkSync(`../v/${k}.ts`, linked.path("links/k.ts"));
      aliased.write("package.json", JSON.stringify({ imports: { "#k": `./v/${k}.ts` } }));
      for (const study of [linked, aliased]) {
        study.run();
        expect(resultOf(study, "pick")).toBe(k);
      }
    }
  },
);

test.each([
  ["the environment", "process.env.RATE", ""],
  ["a file", 'readFileSync("rate", "utf8")', 'import { readFileSync } from "node:fs";'],
])("a config that reads %s is run anew each time", (_, expression, imports) => {
  const files = { "echo.ts": stageModule("echo", "settings.x", { settings: "z.object({ x: z.string() })" }) };
  const study = toy(`echo({}, { x: ${expression} })`, files, imports);
  for (const RATE of ["1", "2"]) {
    study.write("rate", RATE);
    study.run([], { env: { RATE }, cwd: study.root });
    expect(resultOf(study, "echo")).toBe(RATE);
  }
});

test.skipIf(notPosix)("a worker of another build than the run's own refuses its tasks", () => {
  const install = new Study();
  cpSync(`${repository}/dist`, install.path("dist"), { recursive: true, filter: (path) => !path.endsWith("types") });
  install.write("package.json", '{ "type": "module" }');
  symlinkSync(`${repository}/node_modules`, install.path("node_modules"));
  // The config is run after the command has started, and before any worker has.
  const upgrade = `import { writeFileSync } from "node:fs";
writeFileSync(${JSON.stringify(install.path("dist/manifest.json"))}, '{ "version": "9.0.0" }');`;
  const study = toy("other({})", bystander, upgrade);
  // Without a store, a worker would start early.
  mkdirSync(study.path("artifacts/.store"), { recursive: true });
  const { status, stderr } = spawnSync(process.execPath, [install.path("dist/cli.js"), "-C", study.root, "run"], {
    encoding: "utf8",
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining("this worker has 9.0.0")]);
});

test("a stage's own powers have the bits of the portable power", () => {
  const bases = Array.from({ length: 400 }, (_, i) => 1 + i / 7);
  const body = `${JSON.stringify(bases)}.map((m) => [m ** -0.75, Math.pow(m, -0.75)])`;
  const study = toy("powers({})", { "powers.ts": stageModule("powers", `[Math.pow.name, ${body}]`) });
  study.run();
  expect(resultOf(study, "powers")).toEqual([
    expect.stringContaining("portablePower"),
    bases.map((m) => Array(2).fill(portablePower(m, -0.75))),
  ]);
});
