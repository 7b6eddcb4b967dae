import fc from "fast-check";
import { test } from "vitest";
import { explainEdits, randomEdits } from "../support/edits.ts";

test("diff names exactly the random edits that were made, and the bridge's steps add up to the true change", () => {
  fc.assert(fc.property(randomEdits(5), explainEdits), { seed: 2013, numRuns: 12, endOnFailure: true });
});
