import { describe, expect, test } from "vitest";
import { snapshotBytes } from "../../src/tables/snapshot.ts";
import * as stages from "../../stages/index.ts";
import { read, runStage } from "../support/stages.ts";

const dump =
  "Ring No,Seen,What,age,where\n007,2001-05-01,M,A,island\n007,2002-05-01,gr,,island\n008,2001-05-01,M,A,Rehab";
const mapping = {
  columns: { band: "ring no", date: "Seen", event: "What" },
  codes: { event: { M: "banded", GR: "sighted" }, age: { A: "adult" } },
  fill: { colony: "Robben" },
  skip: { where: ["rehab"] },
};

test("a mapping renames columns, translates codes, fills a column and skips rows", async () => {
  const { value, warnings } = await read(stages.readTagRecords, dump, mapping);
  expect(value).toEqual({
    band: ["007", "007"],
    date: ["2001-05-01", "2002-05-01"],
    colony: ["Robben", "Robben"],
    event: ["banded", "sighted"],
    age: ["adult", null],
  });
  expect(warnings).toEqual([]);
});

test.each([
  [{ columns: { ...mapping.columns, bnad: "x" } }, /columns names "bnad".*Its columns are: band, date/],
  [{ codes: { evnt: {} } }, /codes names "evnt".*Did you mean "event"/],
  [{ columns: { ...mapping.columns, band: "RingNr" } }, /no column "RingNr"\. Did you mean "Ring No"/],
  [
    { codes: { ...mapping.codes, event: { M: "banded" } } },
    /line 3, column 3 \(What\): "gr" is not a known code.*--code/,
  ],
  [
    { codes: { ...mapping.codes, age: { A: "adlt" } } },
    /"A", taken as "adlt", is not a known code\. Did you mean "adult"/,
  ],
  [{ fill: { colony: "Robben", age: "adult" } }, /column 4 \(age\): The file has this column/],
  [{ skip: { were: ["Rehab"] } }, /no column "were" to skip rows by\. Did you mean "where"/],
])("a slip in the mapping is refused: %j", async (change, message) => {
  await expect(read(stages.readTagRecords, dump, { ...mapping, ...change })).rejects.toThrow(message);
});

test("a value to skip that no row has is pointed out", async () => {
  const { warnings } = await read(stages.readTagRecords, dump, { ...mapping, skip: { where: ["rehabb"] } });
  expect(warnings).toEqual([expect.stringContaining('No row has "rehabb"')]);
});

describe("sense", () => {
  const catches = (...lines) =>
    read(stages.readCatches, ["year,colony,radius_nmi,species,tonnes", ...lines].join("\n"));
  const years = [2001, 2002, 2003, 2004].map((year, i) => `${year},Robben,15,sardine,${[900, 2400, 0, 1500][i]}`);

  test.each([
    [
      "2005,Robben,15,sardine,1200000",
      /line 6, column 5 \(tonnes\): 1200000 is about 630 times larger than its neighbours/,
    ],
    ["2005,Robben,15,sardine,1.2", /line 6, column 5 \(tonnes\): 1.2 is about 1600 times smaller/],
    ["2005,Roben,15,sardine,1200", /line 6, column 2 \(colony\): "Roben" .* Did you mean "Robben"/],
    ["2005,Robben,15,sardines,1200", /line 6, column 4 \(species\): .* Did you mean "sardine"/],
    [years[0], /line 6: This row repeats line 2, and counts once/],
    ["2005,Robben,15,sardine,1200\nyear,colony,radius_nmi,species,tonnes\n2005,Dassen,15,sardine,3", undefined],
  ])("%j", async (line, message) => {
    expect((await catches(...years, line)).warnings).toEqual(message ? [expect.stringMatching(message)] : []);
  });

  test("a repeated row counts once, and one that disagrees is refused with what differs", async () => {
    expect((await catches(...years, years[1])).value).toHaveLength(4);
    await expect(catches(...years, "2002,Robben,15,sardine,2401")).rejects.toThrow(
      /line 6.*as line 3.*disagree on tonnes/,
    );
  });

  test("a band that has lost its zeros is pointed out, and stays another bird", async () => {
    const text = "band,date,colony,event,age\n007123,2001-05-01,R,banded,adult\n7123,2001-05-01,R,banded,adult";
    const { value, warnings } = await read(stages.readTagRecords, text);
    expect([value.band, warnings]).toEqual([["007123", "7123"], [expect.stringMatching(/line 3.*dropped its zeros/)]]);
  });

  const counts = (...lines) =>
    read(stages.readMoultCounts, ["date,colony,adults,juveniles,notes", ...lines].join("\n"));

  test("ditto marks do not swallow the row between them", async () => {
    const { value, warnings } = await counts('2011-11-01,R,5,1,"', '2011-11-15,R,9,2,"');
    expect([value.map(({ adults }) => adults), warnings]).toEqual([[5, 9], []]);
  });

  test("an unquoted 1,204 that a blank last column would hide is pointed out", async () => {
    const { warnings } = await counts("2011-11-01,R,5,9,", "2011-11-15,R,1,204,3,", "2011-12-01,R,5,9,");
    expect(warnings).toEqual([expect.stringMatching(/line 3: This row has one comma more/)]);
  });
});

test("one reading lists problems of every kind, with a fault of many rows as one", async () => {
  const rows = Array.from({ length: 500 }, (_, i) => `${1500 + i},may,B,sardine,${i} t`);
  const text = [
    "year,survey,stratum,species,tonnes",
    "2001,may,A-C,sardine,5",
    "2001,may,B,sardine,2",
    "2001,may,B,sardine,3",
    "2002,may",
    ...rows,
  ];
  const { problems } = await read(stages.readSurveyStrata, text.join("\n")).catch((error) => error);
  const said = (pattern) => problems.filter(({ message }) => pattern.test(message));
  expect([/overlaps line 2/, /disagree/, /stops after/].map((pattern) => said(pattern)[0].line)).toEqual([3, 4, 5]);
  expect(said(/not a number/).flatMap(({ line, repeats }) => [line, ...repeats])).toHaveLength(500);
  expect(problems.length).toBeLessThan(30);
});

test("the rows that a reader reports can stand in for its file, whatever the mapping", async () => {
  const from = (bytes, onRead) => runStage(stages.readTagRecords, { file: { path: "f", bytes, onRead } }, mapping);
  const snapshots = [];
  const { value } = await from(Buffer.from(dump), (snapshot) => snapshots.push(snapshot));
  expect(snapshots).toMatchObject([{ key: ["band", "date"], time: "date" }]);
  expect((await from(snapshotBytes(snapshots[0].rows))).value).toEqual(value);
});
