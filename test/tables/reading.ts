// What the tests of this folder share.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as cell from "../../src/tables/cells.ts";
import { readTable } from "../../src/tables/read-table.ts";

export const rFile = (name) => readFileSync(join(import.meta.dirname, "r-files", name));

export async function table(content, schema, format = {}) {
  const warnings = [];
  const file = { path: "f", bytes: Buffer.from(content) };
  const { rows } = await readTable(file, schema, (it) => warnings.push(it), format);
  return { rows: rows.map((row) => Object.values(row).join(" ")), warnings };
}

/** The columns of the data frame `kinds` in r-files/write.R, as R prints them. */
export const KINDS = {
  text: ["Robben", 'St. Croïx "B"', null, "a\\b c"],
  latin: ["Île", "a", "b", "c"],
  factor: ["b", null, "a", "b"],
  integer: [-7, null, 0, 2147483647],
  double: [0.1, null, 1 / 3, -1.5e300],
  logical: ["TRUE", null, "FALSE", "TRUE"],
  date: ["2020-02-29", null, "1969-12-31", "2021-01-01"],
  cape: ["2020-10-14", null, "2020-12-31", "2021-01-01"],
  hobart: ["2020-10-04", null, "2020-10-04", "2021-04-04"],
  fields: ["2020-10-14", null, "2020-12-31", "2021-01-01"],
  sequence: [2011, 2012, 2013, 2014],
  deferred: ["101", "102", "103", "104"],
  sorted: [1, 2, 3, 4.5],
  scaled: [1, 2, 3, 4],
  idate: ["2020-10-14", null, "1970-01-01", "1970-01-02"],
};

export async function kindsIn(bytes, warn = () => {}) {
  const cellFor = ([first]) =>
    typeof first === "number" ? cell.numberWhere(() => true, "") : /^\d{4}-/.test(first) ? cell.date : cell.text;
  const columns = Object.fromEntries(Object.entries(KINDS).map(([name, it]) => [name, cell.orMissing(cellFor(it))]));
  const read = await readTable({ path: "f", bytes }, { columns: { id: cell.count, ...columns }, key: ["id"] }, warn);
  const { id: _, ...rest } = read.columns;
  return rest;
}
