import fc from "fast-check";
import { test } from "vitest";
import { edits, explainEdits, randomEdits } from "../support/edits.ts";

test("with an edit of every kind at once, diff names each, and the bridge credits each with its own effect", () => {
  explainEdits(
    Object.keys(edits).map((name, i) => [name, i + 2]),
    "--orders=2",
  );
});

// The further tests try many more.
test("so it is with random edits", () => {
  fc.assert(fc.property(randomEdits(3), explainEdits), { seed: 18, numRuns: 1, endOnFailure: true });
});
