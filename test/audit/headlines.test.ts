import fc from "fast-check";
import { expect, test } from "vitest";
import { decimalsApart, figure } from "../../src/audit/figures.ts";
import { parseHeadlines, titlesOf } from "../../src/audit/headlines.ts";
import { headlineLines } from "../../src/cli/headlines.ts";

function parsed(text) {
  const warnings = [];
  const rows = parseHeadlines(Buffer.from(text), "model", "observed", (message) => warnings.push(message));
  return { rows, warnings, names: rows.map(({ quantity }) => quantity), shown: headlineLines(rows).join("\n") };
}

test.each([
  [0.004, 2, "0.004"],
  [0.0543, 2, "0.054"],
  [0.05, 2, "0.05"],
  [0.846, 2, "0.85"],
  [-0.0000816, 2, "-8.2e-5"],
  [-0, 2, "0.00"],
  [3e-6, 4, "3e-6"],
  [0.001234, 4, "0.00123"],
  [1234.5, 2, "1234.50"],
  [-1.4999999999999994e22, 3, "-1.5e+22"],
  [Infinity, 2, "Infinity"],
])("%d with %d decimals is %s", (value, decimals, text) => {
  expect(figure(value, decimals)).toBe(text);
});

test("a number keeps two significant digits, and two that differ do not look the same", () => {
  const number = fc.tuple(fc.integer({ min: -9999, max: 9999 }), fc.integer({ min: -12, max: 3 }));
  const holds = ([digits, power]) => {
    const value = digits * 10 ** power;
    expect(Math.abs(Number(figure(value)) - value)).toBeLessThanOrEqual(0.05 * Math.abs(value));
  };
  fc.assert(fc.property(number, holds), { seed: 4 });
  expect(decimalsApart(1.00001, 1.00002, 3)).toBe(5);
});

test("rows that repeat a quantity are told apart by their other columns, and failing that by their order", () => {
  const byColony = parsed(
    "quantity,sd,unit,colony,estimate\ngrowth,0.1,%,Bird,1\ngrowth,0.2,%,Seal,2\nsize,1.5,n,Bird,3\n",
  );
  expect(byColony).toMatchObject({ names: ["growth (Bird)", "growth (Seal)", "size"], warnings: [] });
  expect(byColony.shown).toMatch(/growth \(Bird\) +1.00\n +growth \(Seal\) +2.00\n +size +3.00/);
  expect(parsed("quantity,estimate\ngrowth,1\ngrowth,2\n")).toMatchObject({
    names: ["growth (1)", "growth (2)"],
    warnings: [expect.stringContaining("2 rows are named growth")],
  });
  expect(parsed("quantity,label,estimate\na,Growth,1\nb,Growth,2\n").shown).toMatch(
    /Growth: a +1.00\n +Growth: b +2.00/,
  );
  const inTwoStages = ["east", "west"].map((stage) => ({ stage, quantity: "growth" }));
  expect([...titlesOf(inTwoStages, (it) => it.quantity).values()]).toEqual(["growth of east", "growth of west"]);
});

test.each([
  ["R's write.csv", '"","quantity","estimate","mcse","converged"\n"1","rate",0.5,NA,FALSE\n'],
  ["R's write.csv2", '"quantity";"estimate";"converged"\n"rate";0,5;FALSE\n'],
  ["Excel", "\ufeffQuantity,Estimate,Converged\r\nrate,0.5,FALSE\r\n,,\r\n"],
])("a file from %s is read", (_, text) => {
  const rows = [{ quantity: "rate", estimate: 0.5, mcse: Number.NaN, converged: false }];
  expect(parsed(text)).toMatchObject({ rows, warnings: [] });
});

test.each([
  ["name,value\nrate,1\n", "no column quantity or estimate"],
  ["", "no column quantity"],
  ["quantity,estimate\nrate,high\n", 'the estimate of rate, "high", is not a number'],
  ["quantity,estimate\nrate,1,5\n", "row 2 has more cells"],
  ["quantity,estimate\n,1\n", "row 2 has no quantity"],
  ['quantity,estimate\nrate,1\n"size,2\n', "never closed"],
])("%j is a warning", (text, complaint) => {
  expect(parsed(text).warnings).toEqual([expect.stringContaining(complaint)]);
});

test("a fit that did not converge is printed after those that did", () => {
  const { shown } = parsed("quantity,estimate,fit,converged\na,1,first,false\nb,2,second,true\n");
  expect(shown).toMatch(/"second" in model\n.*\n\nFrom "first" in model \[DID NOT CONVERGE\]/);
});

test("a row that says it is simulated is marked so, though its stage is not", () => {
  const { rows } = parsed("quantity,estimate,origin\na,1,simulated\nb,2,\n");
  expect(rows.map(({ simulated }) => simulated)).toEqual([true, false]);
});

test("a row with only one of its two years spans that year", () => {
  const { rows } = parsed("quantity,estimate,first_year,last_year\na,1,2012,2022\nb,1,2012,NA\nc,1,,2022\nd,1,,\n");
  expect(rows.map(({ years }) => years)).toEqual(["2012 to 2022", "2012", "2022", undefined]);
  expect(parsed("quantity,estimate,first_year\na,1,2012\n").rows[0].years).toBe("2012");
});
