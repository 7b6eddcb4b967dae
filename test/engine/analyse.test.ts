import { expect, test } from "vitest";
import { analyse } from "../../src/engine/analyse.ts";
import { defineBranchingStage, defineStage, kind, optional, rawFile } from "../../src/engine/stage.ts";

const inputs = { count: optional(kind("n")), file: optional(rawFile) };
const echo = defineStage({ inputs, output: kind("n"), run: ({ inputs }) => ({ value: inputs.count }) });

test.for([
  [{ count: { value: 1, origin: "Simulated" } }, /"count" has the origin "Simulated"\. Use one of: observed, tr/],
  [{ file: { path: "a.csv", bytes: Buffer.from(""), origin: "made up" } }, /"file" has the origin "made up"/],
  [{ count: 5 }, /Give the input "count" as an earlier analysis, or as \{ value \}/],
  [{ file: "counts.csv" }, /Give the input "file" as \{ path, bytes \}/],
])("analyse refuses %j", async ([given, message]) => {
  await expect(analyse(echo, given)).rejects.toThrow(message);
});

test("analyse warns that branches with one key draw the same numbers", async () => {
  const chains = defineBranchingStage({
    inputs: {},
    output: kind("seeds"),
    split: () => ({ items: ["a", "chain", "chain"].map((key) => ({ key, item: null })) }),
    branch: ({ seed }) => seed,
    gather: ({ branches }) => ({ value: branches.map(({ value }) => value) }),
  });
  expect(await analyse(chains, {})).toMatchObject({
    value: ["1/a", "1/chain", "1/chain"],
    warnings: [expect.stringMatching(/^Two branches have the key "chain", so they would draw the same random/)],
  });
});
