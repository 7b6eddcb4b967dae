import { expect, test } from "vitest";
import { analyse } from "../../src/engine/analyse.ts";
import { defineStage, kind, list } from "../../src/engine/stage.ts";
import { resultOf, stageModule, toy } from "../support/toy.ts";

const page = `import { defineStage, kind } from "demersus";
export const page = defineStage({
  name: "page", output: kind("anything"), despiteFailures: true,
  inputs: { parts: { kind: "anything", listed: true, optional: true } },
  run: ({ inputs, missing }) => ({ value: null, files: { "value.json": JSON.stringify({ ...inputs, missing }) } }),
});`;
const part = stageModule("part", "settings.n < 0 ? process.exit(1) : settings.n", { settings: "z.any()" });

test("a list arrives in the config's order, and a failed entry keeps its place", () => {
  const parts = "[3, 2, 1, 0, 4, 5, 6, 7, 8, 9, 10, -1].map((n) => part({}, { n }, { name: 'p' + n }))";
  const study = toy(`page({ parts: ${parts} })`, { "page.ts": page, "part.ts": part });
  study.run([], { status: 1 });
  expect(resultOf(study, "page")).toEqual({
    parts: [3, 2, 1, 0, 4, 5, 6, 7, 8, 9, 10, null],
    missing: [{ slot: "parts", key: "11", stage: "p-1", blockedBy: ["p-1"] }],
  });
  study.replace("pipeline.config.ts", /\[3, 2.*?\]/, "[2, 3]");
  expect([study.run().ran, resultOf(study, "page").parts]).toEqual([["page"], [2, 3]]);
});

test("analyse takes a list too", async () => {
  const echo = defineStage({
    inputs: { parts: list(kind("n")) },
    output: kind("all"),
    run: ({ inputs, originOf }) => ({ value: [inputs.parts, originOf("parts", "0")] }),
  });
  const { value, origin } = await analyse(echo, { parts: [{ value: 2 }, { value: 1, origin: "simulated" }] });
  expect([value, origin]).toEqual([[[2, 1], "observed"], "simulated"]);
});

test("an input that takes a file can take one that a stage writes", () => {
  const study = toy('read({ file: part({}, { n: 1 }).file("value.json") })', {
    "part.ts": part,
    "read.ts": stageModule("read", "[inputs.file.path, String(Buffer.from(inputs.file.bytes))]", {
      inputs: "{ file: rawFile }",
    }),
  });
  study.run();
  study.replace("pipeline.config.ts", "n: 1", "n: 2");
  expect(study.run().stage("read").reasons).toEqual(["artifacts/part/value.json changed"]);
  expect(resultOf(study, "read")).toEqual(["artifacts/part/value.json", "2"]);
  study.replace("pipeline.config.ts", "value.json", "values.json");
  expect(study.run([], { status: 2 }).stage("read").error).toBe(
    'Stage part writes no file "values.json". Did you mean "value.json"?',
  );
});
