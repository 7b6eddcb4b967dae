import { expect, test } from "vitest";
import { withRetries } from "../../src/numerics/sample/retry.ts";

/** The target acceptance of each try, when the tries diverge so many times in a thousand. */
function targetsTried(divergences, settings) {
  const tried = [];
  withRetries({ targetAcceptance: 0.91, ...settings }, ({ targetAcceptance }) => ({
    statistics: { divergences: divergences[tried.push(+targetAcceptance.toFixed(6)) - 1], transitions: 1000 },
  }));
  return tried;
}

test("a chain that diverges too often is run again with smaller steps, at most twice, and only if asked", () => {
  expect(targetsTried([10], { retryAbove: 0.01 })).toEqual([0.91]);
  expect(targetsTried([11, 0], { retryAbove: 0.01 })).toEqual([0.91, 0.97]);
  expect(targetsTried([500, 500, 500], { retryAbove: 0.01 })).toEqual([0.91, 0.97, 0.99]);
  expect(targetsTried([500], {})).toEqual([0.91]);
});
