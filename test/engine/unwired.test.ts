import { expect, test } from "vitest";
import { resultOf, stageModule, toy } from "../support/toy.ts";

const page = `import { defineStage, keyed, kind, optional } from "demersus";
const any = kind<unknown>("anything");
export const page = defineStage({
  name: "page", output: any, despiteFailures: true,
  inputs: {
    needed: any, parts: optional(keyed(any)),
    graph: { kind: "supplied", supplier: "outline" }, unknown: { kind: "supplied", supplier: "nobody" },
  },
  run: ({ inputs, missing }) => ({ value: null, files: { "value.json": JSON.stringify({ ...inputs, missing }) } }),
});`;

test("a stage can be supplied its outline, and can run despite failures among its optional inputs", () => {
  const fails = (name) =>
    stageModule(name, `String(Buffer.from(inputs.file?.bytes ?? "1")) === "1" ? 1 : process.exit(1)`, {
      inputs: "{ file: optional(rawFile) }",
    });
  const study = toy(
    'page({ needed: base({ file: "b.txt" }), parts: { late: after({ from: shaky({ file: "s.txt" }) }) } })',
    {
      "page.ts": page,
      "base.ts": fails("base"),
      "shaky.ts": fails("shaky"),
      "after.ts": stageModule("after", "inputs.from", { inputs: "{ from: any }" }),
      "raw-data/s.txt": "bad",
    },
  );
  expect(study.run([], { status: 1 })).toMatchObject({ ran: ["base", "page"], failed: ["shaky"], skipped: ["after"] });
  expect(resultOf(study, "page")).toEqual({
    needed: 1,
    parts: {},
    unknown: null,
    missing: [{ slot: "parts", key: "late", stage: "after", blockedBy: ["shaky"] }],
    graph: [
      { name: "base", inputs: [{ slot: "file", from: "raw-data/b.txt", file: true, absent: true }] },
      { name: "shaky", inputs: [{ slot: "file", from: "raw-data/s.txt", file: true }] },
      { name: "after", inputs: [{ slot: "from", from: "shaky" }] },
      {
        name: "page",
        inputs: [
          { slot: "needed", from: "base" },
          { slot: "parts", key: "late", from: "after" },
        ],
      },
    ],
  });

  study.write("raw-data/s.txt", "1");
  study.run();
  expect([resultOf(study, "page").parts, resultOf(study, "page").missing]).toEqual([{ late: 1 }, undefined]);
  study.write("raw-data/b.txt", "1");
  expect(study.run().stage("page").reasons).toEqual(['the supplied "outline" changed']);
  study.write("raw-data/b.txt", "bad");
  expect(study.run([], { status: 1 }).stage("page")).toMatchObject({ outcome: "skipped", blockedBy: ["base"] });
});
