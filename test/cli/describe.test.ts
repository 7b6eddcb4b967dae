import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { demersus, Study, scratchFolder } from "../support/study.ts";
import { repository } from "../support/tables.ts";

const describe = (...args) => demersus(["describe", ...args], { cwd: scratchFolder() });

test("with no study, a built-in stage is described by either of its names", () => {
  const { stdout } = describe("moult-totals");
  expect(stdout).toMatch(/counts: moult counts\n[\s\S]*sheddingDays: a number.*\(default 12.7\)\n +[A-Z]/);
  expect(describe("moultTotals").stdout).toBe(stdout);
  expect(describe("moult-total")).toMatchObject({ status: 2, stderr: expect.stringContaining('mean "moult-totals"') });
});

test("a user's own stage is described from its schema, with the study's values", () => {
  const study = Study.with({
    "own.ts": `import { defineStage, kind, optional, rawFile, z } from "demersus";
      const limits = z.object({ low: z.number().default(0).describe("The least."), high: z.number().optional() });
      export const own = defineStage({
        name: "own", about: "Counts nests.", inputs: { file: optional(rawFile) }, output: kind<null>("nothing"),
        settings: z.object({ visits: z.int().min(1).describe("Visits a year."), limits: limits.prefault({}) }),
        run: () => ({ value: null }),
      });`,
    "pipeline.config.ts": `import { defineStudy } from "demersus"; import { own } from "./own.ts";
      export default defineStudy({ seed: 1, stages: [own({}, { visits: 3 })] });`,
  });
  expect(study.command("describe", "own").stdout).toBe(`own(inputs, settings)
  Counts nests. It gives nothing.

Inputs
  file: the name of a file in raw-data/ (optional)

Settings
  visits: a whole number, at least 1 (required)
      Visits a year.
      In this study: 3
  limits: { low, high } (optional)
  limits.low: a number (default 0)
      The least.
      In this study: 0
`);
});

test("every built-in stage says what it does, and what each of its settings means", () => {
  const { stages } = JSON.parse(describe("--json").stdout);
  const silent = stages.flatMap(({ call, about, settings }) => [
    ...(about ? [] : [call]),
    ...settings.flatMap(({ name, meaning }) => (meaning ? [] : `${call}: ${name}`)),
  ]);
  expect(silent).toEqual([]);
});

test("the manual's reference is what the schemas say: make reference renews it", () => {
  const page = readFileSync(join(repository, "docs/stages.md"), "utf8").replaceAll("\r", "");
  expect(page === describe("--markdown").stdout).toBe(true);
});
