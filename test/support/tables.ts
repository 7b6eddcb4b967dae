import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { parse } from "csv-parse/sync";
import { expect } from "vitest";

export const repository = join(import.meta.dirname, "../..");

export function readBytes(path) {
  return path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path);
}

/** Rows of text, read without any of the product's code. */
export const readCsv = (path) => parse(readBytes(path), { columns: true });
export const fixturePath = (name) => join(repository, "test/fixtures", name);
export const fixture = (name) => readCsv(fixturePath(name));
export const reference = (name) => fixture(`robben-simulated/expected-${name}`);

/** A blank cell fails, where Number("") would pass as zero. */
export function expectWithin(actual, expected, tolerance, label = "") {
  const distance = Math.abs(Number.parseFloat(actual) - Number.parseFloat(expected));
  expect(distance, `${label} is ${actual}, against ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** The tolerance is a share of the larger of 1 and the expected value. */
export function expectRelative(actual, expected, tolerance, label = "") {
  expectWithin(actual, expected, tolerance * Math.max(1, Math.abs(Number(expected))), label);
}

export function only(rows, wanted) {
  const found = rows.filter((row) => Object.entries(wanted).every(([column, value]) => row[column] === String(value)));
  expect(found, JSON.stringify(wanted)).toHaveLength(1);
  return found[0];
}

/** One of the files that a stage returned. */
export const tableOf = ({ files }, name) => parse(files[name], { columns: true });
