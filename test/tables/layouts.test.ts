import { describe, expect, test } from "vitest";
import * as cell from "../../src/tables/cells.ts";
import * as stages from "../../stages/index.ts";
import { readLoneCounts } from "../../stages/moult/read-moult-counts.ts";
import { read } from "../support/stages.ts";
import { workbook } from "../support/workbook.ts";
import { table } from "./reading.ts";

async function counts(text, format) {
  const { value, warnings } = await read(readLoneCounts, text, format);
  return { rows: value.map(({ colony, date, adults }) => `${colony} ${date} ${adults}`), warnings };
}
const TWO = { rows: ["unnamed 2020-10-04 5", "unnamed 2020-11-23 40"], warnings: [] };
const warned = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe("a wide table", () => {
  const schema = {
    columns: { colony: cell.text, year: cell.year, pairs: cell.orMissing(cell.count) },
    key: ["colony", "year"],
    wide: { values: "pairs", across: ["colony", "year"] },
  };
  const rows = ["Dassen 2019 2013", "Dassen 2020 ", "Robben 2019 7", "Robben 2020 8"];

  test.each([
    "year,colony,pairs\n2019,Dassen,2013\n2020,Dassen,\n2019,Robben,7\n2020,Robben,8",
    "Year,Robben,Dassen\n2019,7,2013\n2020,8,NA",
    "Nest counts\nYear,2021\n\nYear;Dassen;Robben\n2019;2013;7\n2020;;8",
    "colony,2019,2020,notes\nRobben,7,8,windy\nDassen,2013,,",
    "colony,2019,2020\nRobben,7,8\nDassen,2013,\nCounted in May",
    "year,Robben,Dassen,Remarks\n2019,7,2013,windy\n2020,8,,",
    '"","X2019","X2020"\n"Robben",7,8\n"Dassen",2013,NA',
    '"year" "Robben" "Dassen"\n"1" 2019 7 2013\n"2" 2020 8 NA',
    '"","Year","Robben","Dassen"\n"1",2019,7,2013\n"2",2020,8,NA',
    workbook({
      Pairs: [
        ["Colony", 2019, 2020],
        ["Robben", 7, 8],
        ["Dassen", 2013],
      ],
    }),
  ])("gives the rows of the long one: %#", async (content) => {
    expect(await table(content, schema)).toEqual({ rows, warnings: [] });
  });

  test("loses its totals with a warning, or quietly if they are named", async () => {
    const text = "Year,Robben,Dassen,Grand total\n2019,7,2013,2020\n2020,8,,8\nTOTAL,15,2013,2028";
    expect(await table(text, schema)).toEqual({
      rows,
      warnings: warned(/column 4.*--skip "colony=Grand total"/, /line 4.*--skip Year=TOTAL/),
    });
    const skip = { colony: ["Grand total"], Year: ["total"] };
    expect(await table(text, schema, { skip })).toEqual({ rows, warnings: [] });
    const across = "colony,2019,2020,Total\nRobben,7,8,15\nDassen,2013,,2013\nWest Coast total,2020,8,2028";
    expect(await table(across, schema)).toEqual({ rows, warnings: warned(/line 4.*row of totals/) });
  });

  test("names a total or a subtotal that has a name of its own, as a long table does", async () => {
    const text = "year,A,B,West,C,D,Country\n2018,10,5,15,7,1,23\n2019,12,4,16,,2,18\n2020,9,9,18,3,1,22";
    expect((await table(text, schema)).warnings).toEqual(
      warned(/"West" .* sum of "A", "B"\..*--skip colony=West/, /"Country" .* sum of "A", "B", "C", "D"\./),
    );
    expect((await table(text, schema, { skip: { colony: ["West", "Country"] } })).warnings).toEqual([]);
    expect((await table(text.replace("18,3,1,22", "19,3,1,24"), schema)).warnings).toEqual([]);
    const long = [1, 2, 3].map(
      (day) => `2020-10-0${day},Total,${30 + day}\n2020-10-0${day},A,30\n2020-10-0${day},B,${day}`,
    );
    expect((await counts(["date,colony,adults", ...long].join("\n"))).warnings).toEqual(
      warned(/line 2.*"Total" .* sum of/),
    );
  });

  test("names a column with no header, and one that looks like a statistic, and reads a colony X", async () => {
    expect((await table("year,A,,B\n2019,1,2,3", schema)).warnings).toEqual(warned(/column 3 has numbers/));
    expect((await table("year,A,A_se,Mean\n2019,1,2,3", schema)).warnings).toEqual(
      warned(/--skip colony=A_se.*Likewise "Mean"/),
    );
    expect(await table("X,year,Y\n1,2019,2", schema)).toEqual({ rows: ["Y 2019 2"], warnings: [] });
    expect(await table("year,X,Y\n2019,1,2", schema)).toEqual({ rows: ["X 2019 1", "Y 2019 2"], warnings: [] });
  });

  test("names a row that has lost its separators", async () => {
    expect((await table("colony,2019,2020\nA,1,2\nB;3;4", schema)).warnings).toEqual(warned(/line 3.*only one cell/));
  });

  test("names a bad line once, though it holds several counts", async () => {
    await expect(table("year,A,B,C\n2O19,1,2,3", schema)).rejects.toThrow(/^(?!.*Likewise).*line 2.*$/);
  });

  test("names a bad cell by its own column, a mistyped year, and a year that is there twice", async () => {
    await expect(table("year,A,B\n2019,1,many", schema)).rejects.toThrow(/line 2, column 3 \(B\): "many"/);
    expect((await table("colony,2019,202O,2021\nA,1,2,3", schema)).warnings).toEqual(
      warned(/column 3 \(202O\) is not read/),
    );
    await expect(table("colony,2019,2019\nA,1,2", schema)).rejects.toThrow(/Two columns stand for the same year/);
  });

  test("is not seen in a long table with other headers", async () => {
    await expect(table("year,site,count\n2019,A,1", schema)).rejects.toThrow(/--column colony=site/);
  });

  test("is read by any reader with the setting that the message names", async () => {
    const text = "date,North,South\n2020-10-04,5,6";
    await expect(counts(text)).rejects.toThrow(/--wide colony=adults/);
    expect(await counts(text, { wide: { names: "colony", values: "adults" } })).toEqual({
      rows: ["North 2020-10-04 5", "South 2020-10-04 6"],
      warnings: [],
    });
  });
});

describe("a date in three columns", () => {
  test.each([
    ["day,month,year,adults\n4,10,2020,5\n23,11,2020,40"],
    ["adults;YYYY;MM;DD\n5;20;Oct;04\n40;20;november;23.0"],
    ["Dag,Maand,Jaar,adults\n4,10,2020,5\n23,11,2020,40", { columns: { day: "Dag", month: "Maand", year: "Jaar" } }],
  ])("is one date: %j", async (text, format) => expect(await counts(text, format)).toEqual(TWO));

  test.each(["31,11,2020", ",11,2020", "11,23,2020"])("%s is refused", async (parts) => {
    await expect(counts(`day,month,year,adults\n${parts},5`)).rejects.toThrow(/line 2.*is not a date/);
  });
});

describe("counts by section", () => {
  const text = "date,beach,adults\n2020-10-04,East,2\n2020-10-04,West,3\n2020-11-23,east,20\n2020-11-23,West,20";
  const sumOver = ["Beach"];

  test("get one message that names the setting, which adds up even equal counts", async () => {
    await expect(counts(text)).rejects.toThrow(
      /^[^\n]*differ in "beach".*--sum-over beach[^\n]*Likewise line 5[^\n]*$/,
    );
    expect(await counts(text, { sumOver })).toEqual(TWO);
  });

  test("count a row that is entered twice, or a row of totals, once", async () => {
    const more = `${text}\n2020-11-23,West,20\n2020-11-23,Total,40`;
    expect(await counts(more, { sumOver })).toEqual({ ...TWO, warnings: warned(/row of totals/, /repeats line 5/) });
  });

  test("never take a section that was not counted as zero, unseen", async () => {
    expect((await counts(`${text}\n2020-12-01,East,9`, { sumOver })).warnings).toEqual(
      warned(/line 6.*no row for "West"/),
    );
    const { rows, warnings } = await counts(`${text}\n2020-12-01,East,9\n2020-12-01,West,`, { sumOver });
    expect([rows[2], warnings]).toEqual(["unnamed 2020-12-01 null", warned(/its sum is missing/)]);
  });

  test("are pointed out when the sections were counted on different days", async () => {
    const apart = "date,colony,section,adults\n2020-10-04,A,1,2\n2020-10-05,A,2,3";
    expect((await counts(apart)).warnings).toEqual(warned(/\(section\) is not read.*--sum-over section/));
  });
});

describe("a stray quotation mark", () => {
  test.each([
    ['swell 6" high', ""],
    ['"big" swell', 'a "b" c'],
    ['"never closed', ""],
    ['"', '"'],
    ['"swell 6" high, and rain"', '"a \\"b\\", c"'],
    ['"two\nlines, of text"', '5"'],
  ])("in notes is text: %j and %j", async (first, second) => {
    expect(await counts(`date,adults,notes\n2020-10-04,5,${first}\n2020-11-23,40,${second}\n`)).toEqual(TWO);
    expect(await counts(`notes,date,adults\n${first},2020-10-04,5\n${second},2020-11-23,40\n`)).toEqual(TWO);
  });

  test("that another closes, rows later, swallows nothing unseen", async () => {
    const text = 'date,adults,notes\n2020-10-04,5,"big swell\n2020-11-23,40,of 6"';
    expect(await counts(text)).toEqual({ ...TWO, warnings: warned(/lines 2-3.*look like rows/) });
  });

  test("in a column that is read is refused, and the rest of the file is still checked", async () => {
    await expect(counts('date,colony,adults\n2020-10-04,Ro"bben,5\n2020-11-23,R,x')).rejects.toThrow(
      /line 2, column 2: A quotation mark.*\n.*line 3.*"x"/,
    );
  });
});

describe("nothing is passed over unseen:", () => {
  const body = "date,adults\n2020-10-04,5\n2020-11-23,40";

  test.each(["date,adult\n2019-10-04,5\n\n", "\n5;4 Oct 2019\n", "day,month,year,n\n4,10,2019,5\n"])(
    "rows above the header, %j",
    async (above) => {
      expect(await counts(above + body)).toEqual({ ...TWO, warnings: warned(/line 2: This looks like a row of data/) });
      expect(await counts(above + body, { headerLine: above.split("\n").length })).toEqual(TWO);
    },
  );

  test("but titles and notes are quiet", async () => {
    const notes = "Counts of adults by date\nRobben Island, 2020\nExported,2021-03-04\nLatitude,-33.8,Longitude,18.4\n";
    expect(await counts(notes + body)).toEqual(TWO);
  });

  test("rows above the header of a workbook, or of a table with no dates", async () => {
    const sheet = [
      [new Date("2019-10-04"), 5],
      ["date", "adults"],
      ["2020-10-04", 5],
    ];
    expect((await counts(workbook({ sheet }))).warnings).toEqual(warned(/line 1: This looks like a row/));
    const strata = "2001,may,A,sardine,10\nyear,survey,stratum,species,tonnes\n2002,may,A,sardine,12";
    expect((await read(stages.readSurveyStrata, strata)).warnings).toEqual(warned(/line 1: This looks like a row/));
  });

  const days = (header, cells) =>
    [`date,adults,${header}`, ...cells.map((it, i) => `2020-10-1${i},5,${it}`)].join("\n");

  test.each([
    ["island", "NSNS", "colony"],
    ["Breeding site", "NNNN", "colony"],
    ["eiland", "NSNS", "colony"],
    ["juv", "1234", "juveniles"],
    ["blues", "1234", "juveniles"],
  ])("a column %s", async (header, cells, name) => {
    const text = days(header, [...cells]);
    expect((await counts(text)).warnings).toEqual(warned(new RegExp(`--column "?${name}=${header}`)));
    expect((await counts(text, { columns: { [name]: header } })).warnings).toEqual([]);
    expect((await counts(text, { fill: { [name]: name === "colony" ? "A" : null } })).warnings).toEqual([]);
  });

  test("but observers and notes are quiet", async () => {
    expect((await counts(days("observer,notes", ["a,x", "b,x", "a,y", "b,y"]))).warnings).toEqual([]);
  });

  test("two species in one table, a table with no rows, and a CV in percent", async () => {
    expect((await counts(days("species", [..."abab"]))).warnings).toEqual(warned(/\(species\) is not read/));
    expect((await counts("date,adults\n", { skip: {} })).warnings).toEqual([
      "raw-data/file.csv has no rows under its header.",
    ]);
    const strata = "year,survey,stratum,species,tonnes,cv\n2001,may,A,sardine,10,35\n2002,may,A,sardine,12,41";
    expect((await read(stages.readSurveyStrata, strata)).warnings).toEqual(warned(/write it as 0.35. Likewise line 3/));
  });
});

describe("one cause gets one message:", () => {
  test.each([
    ["ambiguous dates", (i) => `0${i}/10/2020,5`],
    ["day numbers", (i) => `4411${i},5`],
    ["bare years", (i) => `201${i},5`],
    ["units in a number", (i) => `2020-10-1${i},${i} birds`],
  ])("%s", async (_, row) => {
    const text = ["date,adults", ...[1, 2, 3, 4, 5].map(row)].join("\n");
    await expect(counts(text)).rejects.toThrow(/^[^\n]*line 2,[^\n]*Likewise lines 3-6 \(5 in all\)\.$/);
  });

  test("an index that can be negative may be near zero, but not a thousand times its usual size", async () => {
    const schema = { columns: { year: cell.year, index: cell.numberWhere(() => true, "") }, key: ["year"] };
    const index = (values) => table(["year,index", ...values.map((it, i) => `${2001 + i},${it}`)].join("\n"), schema);
    expect((await index([0.5, 0.7, 0.0001, 0.4, -0.3, 0.6])).warnings).toEqual([]);
    expect((await index([-0.5, -0.7, 0.001, 0.001, 0.4, 0.001, -0.6])).warnings).toEqual([]);
    expect((await index([0.5, 0.7, 600, 0.4, -0.3, 0.6])).warnings).toEqual(warned(/600 is about/));
  });
});

test("R's write.table is read, with its spaces and its unheaded row names", async () => {
  expect(await counts('"date" "adults" "notes"\n"1" 2020-10-04 5 "a \\"b\\" c"\n"2" 2020-11-23 40 NA')).toEqual(TWO);
  expect(await counts("date\tadults\n1\t2020-10-04\t5\n2\t2020-11-23\t40")).toEqual(TWO);
});
