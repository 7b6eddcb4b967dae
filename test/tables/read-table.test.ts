import { describe, expect, test } from "vitest";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as stages from "../../stages/index.ts";
import { read } from "../support/stages.ts";

const header = "date,colony,adults,juveniles";
const counts = (...lines) => read(stages.readMoultCounts, [header, ...lines].join("\n"));

describe("a bad cell is refused with its line, its column and the remedy", () => {
  test.each([
    ["2011-12-01,Robben,-9999,3", /line 3, column 3 \(adults\): "-9999" is not a whole number.*blank/],
    ["2011-12-01,Robben,12 birds,3", /line 3, column 3 \(adults\): .* not a number\. Write digits/],
    ["2011-12-01,Robben,0x10,3", /line 3, column 3 \(adults\): .* not a number/],
    ["2011-12-01,Robben,1e999,3", /line 3, column 3 \(adults\): .* too large/],
    ["2011-02-30,Robben,1,3", /line 3, column 1 \(date\): .* not a date\. Write year-month-day/],
    ["03/04/2011,Robben,1,3", /line 3, column 1 \(date\)/],
    ["2011-12-01,,1,3", /line 3, column 2 \(colony\): The value is missing\. Fill it in/],
    ["2011-12-01,Robben,1,204,3", /line 3, column 5: .* more cells than the header/],
    ["2011-12-01,Robben,1", /line 3, column 4 \(juveniles\): .* stops after 3 of 4/],
    ['2011-12-01,"Robben,1,3\n2011-12-02,Robben,1,3', /line 3, column 2: A quotation mark/],
    ["2011-11-01,robben,1,3", /line 3, column 2 \(colony\): .* same colony, date as line 2\. Keep one/],
  ])("%j", async (line, message) => {
    await expect(counts("2011-11-01,Robben,5,1", line)).rejects.toThrow(message);
  });

  test("lines are those of the file, past titles, blank lines and cells that span lines", async () => {
    const text = `Title\r\n${header},note\r\n\r\n2011-11-01,Robben,5,1,"two\r\nlines"\r\n2011-12-01,Robben,x,y,\r\n`;
    await expect(read(stages.readMoultCounts, text)).rejects.toThrow(/line 6, column 3.*\n.*line 6, column 4/);
  });

  test.each([
    ["", /line 1: There is no header\. Start the file with: date,colony/],
    ["date,colony,adult,juveniles", /line 1, column 3: There is no column "adults"\. Did you mean "adult"/],
    [`${header},adults`, /column 5 \(adults\): This column appears twice/],
    ["PK\u0003\u0004\0\0\0", /save it as CSV/],
  ])("%j", async (text, message) => {
    await expect(read(stages.readMoultCounts, text)).rejects.toThrow(message);
  });

  test("1.577 in a file with semicolons is not guessed at", async () => {
    const text = "year;colony;radius_nmi;species;tonnes\n1987;Robben;15;sardine;1.577";
    await expect(read(stages.readCatches, text)).rejects.toThrow(/line 2, column 5 .* thousands separator/);
  });
});

test("an excluded count is reported with its reason, and a misspelt exclude column is pointed out", async () => {
  const rows = "\n2011-11-01,Robben,5,1,new observer\n2011-11-01,Robben,9,1,FALSE\n2011-12-01,Robben,7,1";
  const { value, warnings } = await read(stages.readMoultCounts, `${header},exclude${rows}`);
  expect(value.map(({ exclude }) => exclude)).toEqual(["new observer", null, null]);
  expect(warnings).toEqual([expect.stringMatching(/line 2.*2011-11-01 is left out: new observer/)]);
  const misspelt = await read(stages.readMoultCounts, `${header},excluded\n2011-11-01,Robben,5,1,fog`);
  expect(misspelt.warnings).toEqual([expect.stringMatching(/\(excluded\) is not read/)]);
});

test("bands are text: 00123, 123, 1E5 and a 19-digit tag are four birds, and 3.77E+14 is an error", async () => {
  const bands = ["00123", "123", "1E5", "9000000000000000001"];
  const records = (ids) =>
    `band,date,colony,event,age\n${ids.map((id) => `${id},2001-05-01,Robben,banded,adult\n`).join("")}`;
  expect((await read(stages.readTagRecords, records(bands))).value.band).toEqual(bands);
  await expect(read(stages.readTagRecords, records(["3.77E+14"]))).rejects.toThrow(
    /line 2, column 1 \(band\).*spreadsheet/,
  );
});

test("a response outside its range, or without the series that its colony has, is refused", async () => {
  await expect(read(stages.readResponse, "year,colony,value\n2001,Robben,1", { values: "proportion" })).rejects.toThrow(
    /below 1/,
  );
  const text = "year,colony,series,value\n2001,Robben,Robben2,0.5\n2002,Robben,,0.6";
  await expect(read(stages.readResponse, text)).rejects.toThrow(/line 3, column 3 \(series\).*Robben2/);
});

test("a listed juvenile proportion gives way, with a warning, when the totals beside it are revised", async () => {
  const text =
    "season,colony,adults,adults_cv,juveniles,juvenile_proportion\n1988/89,R,3466,0.1,800,0.188\n1989/1990,R,900,0.1,100,0.2";
  const { value, warnings } = await read(stages.readMoultTotals, text);
  expect(value.map((row) => row.juvenileProportion)).toEqual([0.188, 0.1]);
  expect(warnings).toEqual([expect.stringMatching(/line 3.*disagrees/)]);
});

test("written tables keep full precision, leave missing values blank and defuse formulas", () => {
  const cells = [-1.5, 0.1 + 0.2, null, Number.NaN, false, "=1+1", 'a,"b"'];
  expect(
    toCsv(cells, { cell: (cell) => cell, n: () => 1 })
      .split("\n")
      .slice(1, -1),
  ).toEqual(["-1.5", "0.30000000000000004", "", "", "false", "'=1+1", '"a,""b"""'].map((text) => `${text},1`));
  const numbers = [-1.5, Number.NaN, -Infinity, 1e-7];
  expect(toCsv(numbers, { "=n": (n) => n, one: () => 1 })).toBe("'=n,one\n-1.5,1\n,1\n-Inf,1\n1e-7,1\n");
  expect(toCsv([...numbers, "-x"], { n: (n) => n, one: () => 1 })).toBe("n,one\n-1.5,1\n,1\n-Inf,1\n1e-7,1\n'-x,1\n");
});

test("spellings that the analyses take for one colony are one colony here, so no season is split and no row doubled", async () => {
  const { value } = await counts(
    "2011-11-01,Robben,5,1",
    "2011-11-15,Robben,5,1",
    "2011-12-01,robben.,5,1",
    "2011-12-15,Ｒobben,5,1",
  );
  expect(value.map(({ colony }) => colony)).toEqual(["Robben", "Robben", "Robben", "Robben"]);
  const twice = "year,colony,value\n2008,St Croix,1\n2008,St. Croix,2";
  await expect(read(stages.readResponse, twice)).rejects.toThrow(/line 3.*same colony, year as line 2/);
});

test("a file that is not UTF-8 is read as Windows-1252, with a warning that this is a guess", async () => {
  const { value, warnings } = await read(
    stages.readMoultCounts,
    Buffer.from(`${header}\n2011-11-01,Seal\x92s Rock,5,1`, "latin1"),
  );
  expect(value[0].colony).toBe("Seal’s Rock");
  expect(warnings).toEqual([expect.stringContaining("read as Windows-1252")]);
});
