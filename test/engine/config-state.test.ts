import { expect, test } from "vitest";
import { caseClashes } from "../../src/engine/store/names.ts";
import { resultOf, stageModule, toy } from "../support/toy.ts";

test("a stage warns of each value that the config sets in its modules, and of no other", () => {
  const shared = `export const assumed = { rate: 0.1, steps: [1] }, table = new Map([["a", 1]]), unused = { n: 1 };
export const hooks = { shape: (x) => x }, registry = [];
export class Prior { static sd = 1; }
let hidden = 1, unset;
export const setHidden = (to) => { hidden = to; unset = to; };
export const read = () => [hidden, unset ?? 0];`;
  const using = (name, body, names, more = "") =>
    stageModule(name, body, { imports: `import { ${names} } from "./shared.ts"; ${more}` });
  const study = toy(
    "a({}), b({}), c({}), d({}), e({}), fine({})",
    {
      "shared.ts": shared,
      "rates.json": '{ "adult": 0.8 }',
      "late.ts": "export const late = { n: 1 };",
      "a.ts": using("a", "assumed.rate", "assumed"),
      "b.ts": using("b", "read()", "read"),
      "c.ts": using("c", "[table.size, hooks.shape(1), Prior.sd]", "table, hooks, Prior"),
      "d.ts": stageModule("d", "rates.adult", { imports: 'import rates from "./rates.json";' }),
      "e.ts": stageModule("e", "settings.f()", { settings: "z.any()" }),
      "fine.ts": using("fine", '[registry, (await import("./late.ts")).late]', "registry", "registry.push(1);"),
    },
    `import { assumed, hooks, Prior, read, setHidden, table, unused } from "./shared.ts"; import rates from "./rates.json";
assumed.rate = 0.7; setHidden(5); table.set("b", 2); hooks.shape = (x) => 2 * x; Prior.sd = 3; rates.adult = 0.9; unused.n++;`,
  );
  study.replace("pipeline.config.ts", "e({})", "e({}, { f: read })");
  const lost = ({ stages }) =>
    Object.fromEntries(
      stages.map((it) => [it.name, it.warnings.map((text) => /leaves (.*?)\. A stage/.exec(text)[1])]),
    );
  const hidden = ["hidden as 5, but this stage uses 1", "unset as 5, but this stage uses unset"];
  const first = study.run();
  expect(first.stage("a").warnings[0]).toMatch(/^shared\.ts:1:14: .* Pass the value as a setting\.$/);
  expect(lost(first)).toEqual({
    a: ["assumed.rate as 0.7, but this stage uses 0.1"],
    b: hidden,
    c: [
      expect.stringMatching(/^table\[1]/),
      expect.stringMatching(/^hooks\.shape/),
      expect.stringMatching(/^Prior\.sd as 3/),
    ],
    d: [expect.stringContaining("adult as 0.9, but this stage uses 0.8")],
    e: hidden,
    fine: [],
  });
  expect(lost(study.run())).toEqual(lost(first));
});

test("a run names the outdated copies of a stage that runs only on request", () => {
  const study = toy(
    "base], onRequest: [after({ from: base }), after({ from: base }, {}, { name: 'never' })",
    {
      "read.ts": stageModule("read", "inputs.file.bytes.length", { inputs: "{ file: rawFile }" }),
      "after.ts": stageModule("after", "inputs.from", { inputs: "{ from: any }" }),
      "raw-data/n.txt": "1",
    },
    'const base = read({ file: "n.txt" });',
  );
  study.run(["after"]);
  study.write("raw-data/n.txt", "2");
  expect(study.run().stderr).not.toContain("outdated");
  study.write("raw-data/n.txt", "22");
  expect(
    study
      .run()
      .stderr.replace(/\s+/g, " ")
      .match(/artifacts\S* is outdated.*?\)/g),
  ).toEqual(["artifacts/after/ is outdated (the result of read changed)"]);
  expect([study.run(["after"]).stderr.includes("outdated"), resultOf(study, "after")]).toEqual([false, 2]);
  study.run(["never"]);
  study.write("raw-data/n.txt", "333");
  expect(study.run().stderr.match(/^warning: .*outdated.*/gm)).toEqual([
    expect.stringMatching(/artifacts\/never\/ is outdated.* also outdated: after\.$/),
  ]);
});

test("names clash where case, the encoding of an accent or a final dot is ignored", () => {
  expect(caseClashes(["Robben.csv", "dassen.csv", "robben.csv"])).toEqual([["Robben.csv", "robben.csv"]]);
  expect(caseClashes(["Maps/a", "maps/a", "maps/b", "MAPS"])).toEqual([
    ["Maps", "maps"],
    ["Maps", "MAPS"],
  ]);
  expect(caseClashes(["caf\u00e9", "cafe\u0301", "x", "x."])).toHaveLength(2);
  expect(caseClashes(["a/x", "a/y", "b/x"])).toEqual([]);
});

test("a run warns of result files whose names clash", () => {
  const module = stageModule("both", "1").replace('"value.json":', '"About.json": "", "A.csv": "", "a.csv":');
  expect(
    toy("both({})", { "both.ts": module })
      .run()
      .stage("both")
      .warnings.map((it) => it.split(" are ")[0]),
  ).toEqual(expect.arrayContaining(["about.json and About.json", "A.csv and a.csv"]));
});
