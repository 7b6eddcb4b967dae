import { expect, test } from "vitest";
import { layoutOf } from "../../src/tables/histories/read-histories.ts";
import * as stages from "../../stages/index.ts";
import { read } from "../support/stages.ts";
import { workbook } from "../support/workbook.ts";

const notes = (count, note = "A note") => Array.from({ length: count }, () => [note]);
const text = (rows, delimiter = ",") => rows.map((cells) => cells.join(delimiter)).join("\n");
const counts = [
  ["date", "colony", "adults", "juveniles"],
  ["2011-11-30", "Robben", 5, 3],
];
const nests = [
  ["year", "Dassen", "Robben"],
  [2019, 7, 8],
];
const histories = [["ch"], ["0110"], ["1101"]];

test.each([
  ["text", stages.readMoultCounts, text([...notes(100), ...counts])],
  ["text with semicolons", stages.readMoultCounts, text([...notes(100, "One, two"), ...counts], ";")],
  ["text whose notes name a column", stages.readMoultCounts, text([...notes(100, "Colony,Robben"), ...counts])],
  ["a workbook", stages.readMoultCounts, workbook({ Notes: notes(3), Data: [...notes(100), ...counts] })],
  ["a wide table", stages.readColonyCounts, text([...notes(100), ...nests])],
  ["histories", stages.readMarkHistories, text([...notes(100), ...histories])],
])("in %s, a header below line 100 is named with the setting that reads it", async (_, reader, content) => {
  await expect(read(reader, content)).rejects.toThrow(/^[^\n]*, line 101: .*headerLine: 101 \(--header-line 101\)\.$/);
  expect((await read(reader, content, { headerLine: 101 })).warnings).toEqual([]);
});

test("a header on line 100 needs no setting", async () => {
  expect((await read(stages.readMoultCounts, text([...notes(99), ...counts]))).value).toHaveLength(1);
});

test("a long file that lacks a column is told of that column", async () => {
  const rows = [["date", "colony", "adults"], ...notes(200, "2011-11-30,Robben,5")];
  await expect(read(stages.readMoultCounts, text(rows))).rejects.toThrow(/line 1: There is no column "juveniles"/);
});

test("histories below line 100 are not taken for tag records", async () => {
  const file = { path: "f", bytes: Buffer.from(text([...notes(150), ...histories])) };
  expect(await layoutOf(file, {}, ["band", "date", "colony", "event"])).toBe("histories");
});
