// Expected values: NIST's Statistical Reference Datasets for linear least squares, read from their own files.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { regress } from "../../src/numerics/linear/regression.ts";
import { externalFile } from "../support/further.ts";

function dataset(path) {
  const text = readFileSync(path, "utf8").replaceAll("\r", "");
  const [, first, last] = /Data\s+\(lines (\d+) to (\d+)\)/.exec(text);
  const rows = text
    .split("\n")
    .slice(first - 1, last)
    .map((line) => line.trim().split(/\s+/).map(Number));
  const certified = [...text.matchAll(/^\s+B(\d+)\s+(\S+)\s+(\S+)\s*$/gm)].map((match) => match.slice(1).map(Number));
  const regressor = (row, k) => (row.length === 2 ? row[1] ** k : k === 0 ? 1 : row[k]);
  const terms = certified.map(([k]) => ({ name: `B${k}`, values: rows.map((row) => regressor(row, k)) }));
  return { terms, response: rows.map(([y]) => y), certified };
}

/** NIST's log relative error, which is absolute where the certified value is zero. */
const digits = (actual, certified) => -Math.log10(Math.abs(actual - certified) / (Math.abs(certified) || 1));

test.for([
  ["Norris", 2, 7],
  ["NoInt1", 1, 7],
  ["Longley", 7, 7],
  ["Wampler1", 6, 7],
  ["Wampler2", 6, 7],
  ["Wampler3", 6, 7],
  ["Filip", 11, 6],
])("%s: %i estimates and standard errors to %i digits", ([name, count, least], context) => {
  const { terms, response, certified } = dataset(externalFile(context, `nist-strd-linear/${name}.dat`));
  const { coefficients } = regress(terms, response);
  expect(coefficients).toHaveLength(count);
  for (const [j, [, estimate, se]] of certified.entries()) {
    expect(digits(coefficients[j].estimate, estimate)).toBeGreaterThanOrEqual(least);
    expect(digits(coefficients[j].se, se)).toBeGreaterThanOrEqual(least);
  }
});
