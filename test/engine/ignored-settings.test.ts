import { expect, test } from "vitest";
import { z } from "zod";
import { analyse } from "../../src/engine/analyse.ts";
import { defineStage, kind } from "../../src/engine/stage.ts";
import { resultOf, stageModule, toy } from "../support/toy.ts";

test("every run warns of what a config gives and no stage will see", () => {
  const calls = [
    'sum({}, { drwas: 500 }, { name: "misspelt" })',
    'sum({}, {}, { name: "misplaced", draws: 500 })',
    'sum({}, {}, "unnamed")',
    'sum({}, { draws: 500 }, { name: "fine", resources: { cpus: 1 } })',
  ];
  const sum = stageModule("sum", "settings.draws", { settings: "z.object({ draws: z.number().default(100) })" });
  const study = toy(calls.join(", "), { "sum.ts": sum });
  for (const { stages } of [study.run(), study.run()]) {
    expect(stages.map(({ warnings }) => warnings)).toEqual([
      [expect.stringMatching(/^pipeline\.config\.ts:4:\d+: The setting "drwas" is ignored.* Did you mean "draws"\?$/)],
      [expect.stringMatching(/^pipeline\.config\.ts:4:\d+: "draws" in the third argument is ignored.*second/)],
      [expect.stringMatching(/The third argument is ignored.*\{ name: /)],
      [],
    ]);
  }
  expect(resultOf(study, "misspelt")).toBe(100);
});

const rule = z.object({ cap: z.number().optional() });
const other = z.object({ floor: z.number() });

test.for([
  ["in a group with a default", rule.default({}), { cpa: 1 }, ["it.cpa"]],
  ["in a list", z.array(rule), [{ cap: 1 }, { cpa: 1 }], ["it[1].cpa"]],
  ["in a pair", z.tuple([other, rule]), [{ floor: 1 }, { cpa: 1 }], ["it[1].cpa"]],
  ["under a name", z.record(z.string(), rule), { west: { cpa: 1 } }, ["it.west.cpa"]],
  ["in the choice that fits", z.union([other, rule]), { floor: 1, cap: 1 }, ["it.cap"]],
  ["before a transformation", rule.transform(({ cap }) => ({ limit: cap })), { cap: 1, cpa: 1 }, ["it.cpa"]],
  ["unless the schema keeps them", z.looseObject({}), { cpa: 1 }, []],
  ["unless they are unset", rule, { cpa: undefined }, []],
])("unknown settings are found %s", async ([, schema, it, expected]) => {
  const settings = z.strictObject({ it: schema });
  const stage = defineStage({ inputs: {}, output: kind("n"), settings, run: () => ({ value: 1 }) });
  const { warnings } = await analyse(stage, {}, { it });
  expect(warnings.map((text) => /"(.*?)" is ignored/.exec(text)[1])).toEqual(expected);
});
