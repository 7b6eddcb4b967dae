import fc from "fast-check";
import { expect, test } from "vitest";
import { baselineOf, failuresOf } from "../../src/audit/reproduction/drift.ts";
import { agreement } from "../../src/ecology/reproduction/agreement.ts";
import { compareCells } from "../../src/ecology/reproduction/compare.ts";
import { quantileCell } from "../../src/ecology/reproduction/draws.ts";
import { errataEvidence } from "../../src/ecology/reproduction/errata.ts";
import { randomStream } from "../../src/numerics/random.ts";
import * as stages from "../../stages/index.ts";
import { read, runStage } from "../support/stages.ts";
import { expectWithin, tableOf } from "../support/tables.ts";

const HEADER = "source,quantity,value,decimals,tolerance,above,below,known,erratum,slip_tolerance";
const printed = async (row, settings) => (await read(stages.readPrinted, `${HEADER}\nT,x,${row}\n`, settings)).value;

/** `row` is a printed cell from its value on. */
async function compare(row, computed, settings) {
  const values = new Map(computed ? [["x", { quantity: "x", origin: "transcribed", ...computed }]] : []);
  return compareCells("p", await printed(row, settings), values);
}

test.each([
  ["0.25,2,,,,,,", { value: 0.2549 }, "exact", null],
  ["0.25,2,,,,,,", { value: 0.2551 }, "not-reproduced", "it is 0.2551, against 0.25"],
  ["0.25,2,0.02,,,,,", { value: 0.27 }, "near", null],
  ["0.25,2,0.02,,,,,", { value: 0.2701 }, "not-reproduced", "it is 0.2701, against 0.25"],
  ["0.25,2,,,,,,", undefined, "not-reproduced", "no stage computes it"],
  ["0.25,2,,,,,,", { value: Number.NaN }, "not-reproduced", "no stage computes it"],
  ["0.25,2,,,,,,", { value: 0.25, origin: "simulated" }, "not-reproduced", /simulated input/],
  ["0.25,2,,,,,,", { value: 0.25, unproven: "calibrated" }, "not-reproduced", /calibrated/],
  ["0.25,2,,,,,,", { value: 0.25, unproven: "stand-in" }, "not-reproduced", /stand-in/],
  ["0.25,2,,,,,,", { value: 0.25, unproven: "not-converged" }, "not-reproduced", /did not converge/],
  ["0.25,2,,,,not-reproduced,,", { value: 0.4 }, "not-reproduced", null],
  ["0.25,2,,,,not-reproduced,,", { value: 0.25 }, "exact", null],
  ["0.25,2,,,,not-reproduced,,", { value: 0.25, unproven: "calibrated" }, "not-reproduced", null],
  ["0.25,2,,,,needs-unpublished-data,,", { value: 0.25 }, "needs-unpublished-data", null],
  ["0.25,2,,,,erratum,E1,0", { value: 0.4, withSlip: 0.251 }, "erratum", null],
  ["0.25,2,,,,erratum,E1,0.02", { value: 0.4, withSlip: 0.265 }, "erratum", null],
  ["0.25,2,,,,erratum,E1,0", { value: 0.4, withSlip: 0.265 }, "not-reproduced", /slip repeated it is 0.265/],
  ["0.25,2,,,,erratum,E1,0", { value: 0.4 }, "not-reproduced", /repeats the slip/],
  ["0.25,2,,,,erratum,E1,0", { value: 0.4, withSlip: 0.25, origin: "simulated" }, "not-reproduced", /no evidence/],
  [",,,0,2,,,", { value: 1 }, "near", null],
  [",,,0,2,,,", { value: 0 }, "not-reproduced", "it is 0, against above 0 and below 2"],
  [",,,,2,,,", { value: -5 }, "near", null],
])("printed as %s and computed as %o, a cell is %s", async (row, computed, status, fault) => {
  const [cell] = await compare(row, computed);
  expect(cell).toMatchObject({ status, fault: fault instanceof RegExp ? expect.stringMatching(fault) : fault });
});

test("slack in the last digit applies to decimals, and never to counts", async () => {
  const statusOf = async (row, value) => (await compare(row, { value }, { lastDigitSlack: 1 }))[0].status;
  expect(await statusOf("0.25,2,,,,,,", 0.2649)).toBe("exact");
  expect(await statusOf("0.25,2,,,,,,", 0.2651)).toBe("not-reproduced");
  expect(await statusOf("12,0,,,,,,", 13)).toBe("not-reproduced");
});

test("any value is exact against its own rounding, and not against the next number but one", () => {
  const holds = (value, decimals) => {
    const rounded = { value: Number(value.toFixed(decimals)), decimals, slack: 0, tolerance: null };
    expect(agreement(value, rounded)).toBe("exact");
    expect(agreement(value + 1.01 * 10 ** -decimals, rounded)).toBe(null);
  };
  const cases = [fc.double({ min: -999, max: 999, noNaN: true }), fc.integer({ min: 0, max: 3 })];
  fc.assert(fc.property(...cases, holds), { seed: 1 });
});

test("an erratum's evidence counts only the cells whose printed value returns", async () => {
  const cells = [
    ...(await compare("1,0,,,,erratum,E1,0", { value: 2, withSlip: 1 })),
    ...(await compare("1,0,,,,erratum,E1,0", { value: 2, withSlip: 3 })),
    ...(await compare("1,0,,,,erratum,E1,", { value: 2 })),
  ];
  expect(errataEvidence(cells)).toEqual([
    { paper: "p", erratum: "E1", cells: 3, repeated: 2, returned: 1, copied: 0, corrected: 0, unchecked: 2 },
  ]);
});

test.each([
  [{ value: 0.5 }, { value: 0.5 + 0.9e-6 }, null],
  [{ value: 0.5 }, { value: 0.5 + 1.1e-6 }, /drifted from 0.5 to 0.5000011/],
  [{ value: 5000 }, { value: 5000.004 }, null],
  [{ value: 5000 }, { value: 5000.006 }, /drifted/],
  [{ value: 2, mcse: 0.03 }, { value: 2.249, mcse: 0.04 }, null],
  [{ value: 2, mcse: 0.03 }, { value: 2.251, mcse: 0.04 }, /0.25 is allowed/],
  [{ value: 2 }, undefined, /no stage computes it now/],
  [undefined, { value: 2 }, /not in the baseline/],
  [undefined, undefined, null],
])("a known disagreement that goes from %o to %o has the drift %s", async (before, now, drift) => {
  const row = "9,0,,,,not-reproduced,,";
  const [failure] = failuresOf(await compare(row, now), baselineOf(await compare(row, before)));
  expect(failure?.reason ?? null).toEqual(drift && expect.stringMatching(drift));
});

test("a cell that reproduces needs no baseline, but may not drift from one", async () => {
  const [before, now] = [await compare("9,0,,,,,,", { value: 9.1 }), await compare("9,0,,,,,,", { value: 9.2 })];
  expect(failuresOf(now, [])).toEqual([]);
  expect(failuresOf(now, baselineOf(before))).toMatchObject([{ kind: "drift", status: "exact" }]);
});

test("the error of a median of normal draws is that of the closed form, sqrt(π/2n)", () => {
  const random = randomStream("median");
  const errors = Array.from(
    { length: 50 },
    () =>
      quantileCell(
        "x",
        Float64Array.from({ length: 4000 }, () => random.normal()),
        50,
      ).mcse,
  );
  expectWithin(errors.reduce((a, b) => a + b) / 50 / Math.sqrt(Math.PI / 8000), 1, 0.1);
});

test.each([
  ["0.25,2,,,,exact,,", /line 2, column 8 \(known\).*not a known code/],
  ["0.25,,,,,,,", /column 4 \(decimals\): The decimals are missing/],
  ["0.255,2,,,,,,", /0.255 has more than 2 decimals/],
  [",,,,,,,", /either the printed value/],
  ["1,0,,0,,,,", /either the printed value/],
  [",,,2,1,,,", /Nothing is above 2 and below 1/],
  ["1,0,-1,,,,,", /\(tolerance\)/],
  ["1,0,,,,,,0", /\(slip_tolerance\): This belongs to an erratum/],
])("the printed row %s is refused", async (row, message) => {
  await expect(printed(row)).rejects.toThrow(message);
});

test("the stage takes each value's origin from its input, and refuses ambiguous wiring", async () => {
  const cells = await printed("1,0,,,,,,");
  const run = (inputs, origin) =>
    runStage(stages.reproduction, inputs, { papers: [{ paper: "p", title: "P" }] }, origin);
  const values = [{ quantity: "x", value: 1 }];
  const statusWith = async (origin) =>
    tableOf(await run({ printed: { p: cells }, computed: { "p/a": values } }, origin), "cells.csv")[0].status;
  expect([await statusWith("observed"), await statusWith("simulated")]).toEqual(["exact", "not-reproduced"]);
  await expect(run({ printed: { p: cells }, computed: { "p/a": values, "p/b": values } })).rejects.toThrow(/twice/);
  await expect(run({ printed: { p: cells }, computed: { q: values } })).rejects.toThrow(/"q" belongs to no paper/);
  await expect(run({ printed: {}, computed: { p: values } })).rejects.toThrow(/p has no printed cells/);
});
