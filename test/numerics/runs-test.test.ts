import { expect, test } from "vitest";
import { runsTest } from "../../src/numerics/runs-test.ts";
import { mean, range } from "../../src/numerics/summaries.ts";
import { expectWithin } from "../support/tables.ts";

test("p and the expected runs equal those from listing every order of 4 positive and 6 negative signs", () => {
  const orders = range(0, 1023)
    .map((bits) => bits.toString(2).padStart(10, "0"))
    .filter((signs) => signs.replaceAll("0", "").length === 4);
  const runsIn = (signs) => signs.match(/0+|1+/g).length;
  for (const signs of orders) {
    const { runs, p, expectedRuns } = runsTest([...signs].map((sign) => sign - 0.5));
    expect(runs).toBe(runsIn(signs));
    expectWithin(p, mean(orders.map((other) => Number(runsIn(other) <= runs))), 1e-12);
    expectWithin(expectedRuns, mean(orders.map(runsIn)), 1e-12);
  }
});

test("residuals of one sign have no p", () => {
  expect(runsTest([1, 0, 2]).p).toBeNaN();
});
