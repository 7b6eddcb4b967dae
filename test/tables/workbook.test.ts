import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { limits } from "../../src/tables/limits.ts";
import * as stages from "../../stages/index.ts";
import { read, runStage } from "../support/stages.ts";
import { repository } from "../support/tables.ts";
import { workbook } from "../support/workbook.ts";

const header = ["date", "colony", "adults", "juveniles"];
const sheet = (adults, date = new Date("2011-11-30")) => [["Counts"], [], header, [date, "Robben", adults, 3]];
const counts = async (sheets, format) => (await read(stages.readMoultCounts, workbook(sheets), format)).value;

test("the sheet is the only one with the columns, or else the one chosen by name or number", async () => {
  expect((await counts({ Notes: [["date of export"]], Data: sheet(5) }))[0]).toMatchObject({
    date: "2011-11-30",
    adults: 5,
  });
  const two = { Draft: sheet(5), Final: sheet(7) };
  await expect(counts(two)).rejects.toThrow(/"Draft", "Final" all have these columns.*--sheet/);
  for (const chosen of ["final", 2]) expect((await counts(two, { sheet: chosen }))[0].adults).toBe(7);
  await expect(counts(two, { sheet: "Finl" })).rejects.toThrow(/Did you mean "Final"/);
});

test("a date keeps its day late at night, and a moment short of midnight is the next day", async () => {
  const day = async (time) => (await counts({ Data: sheet(5, new Date(time)) }))[0].date;
  expect([await day("2011-11-30T23:59:00Z"), await day("2011-11-29T23:59:59.999Z")]).toEqual([
    "2011-11-30",
    "2011-11-30",
  ]);
});

test.each([
  ["#DIV/0!", (at) => `<c r="${at}" t="e"><f>1/0</f><v>#DIV/0!</v></c>`],
  ["#UNCALCULATED!", (at) => `<c r="${at}"><f>2+3</f><v></v></c>`],
])("a cell of %s is refused with its sheet and row, and is not taken as missing", async (text, xml) => {
  await expect(counts({ Data: sheet(xml) })).rejects.toThrow(
    `sheet "Data", line 4, column 3 (adults): "${text}" is not a number`,
  );
});

test("a band held as a number is read if it is whole, and refused if it has lost digits", async () => {
  const records = (band) =>
    read(
      stages.readTagRecords,
      workbook({
        Data: [
          ["band", "date", "colony", "event", "age"],
          [band, "2001-05-01", "R", "banded", "adult"],
        ],
      }),
    );
  expect((await records(982000364815481)).value.band).toEqual(["982000364815481"]);
  for (const band of [3.77e14, 9820003648154810000])
    await expect(records(band)).rejects.toThrow(/turned into a number/);
});

test("a workbook beyond the limits is refused before it is unpacked or filled", async () => {
  // Enough noise for the part to pack to over a thousandth of the size that it will claim.
  const bytes = workbook({ Data: sheet(createHash("shake256", { outputLength: 300_000 }).digest("hex")) });
  // The unpacked size of the last part, in the archive's directory.
  bytes.writeUInt32LE(limits.unpackedBytes + 1, bytes.lastIndexOf("PK\x01\x02") + 24);
  await expect(read(stages.readMoultCounts, bytes)).rejects.toThrow(/unpacks to 251 MB, and the limit is 250 MB/);
  await expect(counts({ Data: sheet(() => '<c r="XFD1048576"><v>1</v></c>') })).rejects.toThrow(
    /limit of 20 000 000 cells/,
  );
});

test.each([
  [
    /line 2: This line is over the limit of 100 000 characters/,
    () => Buffer.from(`${header}\n${"x".repeat(limits.lineLength + 1)}`),
  ],
  [/over the limit of 5 000 000 lines/, () => Buffer.from(header + "\n".repeat(limits.lines + 1))],
  [/has 401 MB, and the limit is 400 MB/, () => new Uint8Array(limits.fileBytes + 1)],
])("a text file beyond the limits is refused: %s", async (message, make) => {
  await expect(runStage(stages.readMoultCounts, { file: { path: "f", bytes: make() } })).rejects.toThrow(message);
});

// LibreOffice 7.4 calculated and saved it, in the 1904 system. The table lies under a merged title on the second of three
// sheets. Its numbers and words are formulas, and its dates are in four formats, one with a time of day.
test("a workbook that a spreadsheet program saved gives the values of the CSV file that it was made from", async () => {
  const valuesIn = (...path) => read(stages.readMoultCurves, readFileSync(join(repository, ...path)));
  const saved = await valuesIn("test/tables/saved-by-libreoffice.xlsx");
  expect(saved.value).toHaveLength(48);
  expect(saved).toEqual(await valuesIn("raw-data/moult-curves.csv"));
});
