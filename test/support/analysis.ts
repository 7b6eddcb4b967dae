import { expect } from "vitest";
import { demersus } from "./study.ts";

/** The tables that `moult FILE` or `survival FILE` gives. */
export function analyseFile(...args) {
  const { status, stdout, stderr } = demersus([...args, "--json"]);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

export function rowOf(rows, wanted) {
  const found = rows.filter((row) => Object.entries(wanted).every(([column, value]) => row[column] === value));
  expect(found, JSON.stringify(wanted)).toHaveLength(1);
  return found[0];
}
