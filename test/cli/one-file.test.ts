import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { demersus, Study } from "../support/study.ts";
import { expectWithin, only } from "../support/tables.ts";
import { workbook } from "../support/workbook.ts";
import { rFile } from "../tables/reading.ts";

/** Runs a command in a folder that holds these files and no study. */
function inFolder(files, args, { status = 0, ...options } = {}) {
  const folder = Study.with(files);
  const result = demersus(args, { cwd: folder.root, ...options });
  expect(result.status, result.stderr).toBe(status);
  expect(result.stderr).not.toMatch(/^\s+at .*:\d+/m);
  return { ...result, folder, rows: () => parse(result.stdout, { columns: true }) };
}

// Fortnightly counts on one normal curve of 127,000 bird-days, which is 10,000 birds.
const visits = Array.from({ length: 20 }, (_, i) => ({
  date: new Date(Date.UTC(2011, 7, 1 + 14 * i)).toISOString().slice(0, 10),
  count: Math.round((127_000 / (30 * Math.sqrt(2 * Math.PI))) * Math.exp(-0.5 * ((14 * i - 130) / 30) ** 2)),
}));
const header = "date,colony,adults,juveniles";
const lines = visits.map(({ date, count }) => `${date},=Robben,${count},`);
const clean = `${[header, ...lines].join("\n")}\n`;

test("a BOM with rows appended in CRLF, and a mapped workbook in another time zone, give the clean file's result", () => {
  const expected = inFolder({ "a.csv": clean }, ["moult", "a.csv", "--components", "qaic"]);
  expect(expected.rows()).toMatchObject([{ colony: "'=Robben", season: "2011/2012", components: "1", n2: "" }]);
  expectWithin(expected.rows()[0].total, 10_000, 5);

  const mixed = `\ufeff${[header, ...lines.slice(0, 12)].join("\n")}\n${lines.slice(12).join("\r\n")}\r\n`;
  expect(inFolder({ "a.csv": mixed }, ["moult", "a.csv", "--components", "qaic"]).stdout).toBe(expected.stdout);
  const sheet = [["Day", "Moulting"], ...visits.map(({ date, count }) => [new Date(date), count])];
  const flags =
    "--components qaic --sheet new --column date=Day --column adults=Moulting --fill colony==Robben --figure f.svg";
  const mapped = inFolder(
    { "a.xlsx": workbook({ Old: sheet.slice(0, 9), New: sheet }) },
    ["moult", "a.xlsx", ...flags.split(" ")],
    { env: { TZ: "Pacific/Honolulu" } },
  );
  expect(mapped.stdout).toBe(expected.stdout);
  expect(mapped.folder.read("f.svg")).toContain("2011/2012 adults");
});

test("a blank count is missing, a 0 is a count, and -9999 is an error unless it is declared", () => {
  const files = { "a.csv": `${clean}2012-05-20,=Robben,,\n2012-06-01,=Robben,0,\n2012-06-10,=Robben,-9999,\n` };
  expect(inFolder(files, ["moult", "a.csv"], { status: 2 }).stderr).toMatch(
    /a.csv, line 24, column 3 \(adults\): "-9999"/,
  );
  const { totals } = JSON.parse(inFolder(files, ["moult", "a.csv", "--missing=-9999", "--json"]).stdout);
  expect(totals).toMatchObject([{ colony: "=Robben", n_counts: 21 }]);
});

test("bands stay text, a repeat sighting counts once, a sighting after death is reported, and the export reads back", () => {
  const bands = ["00123", "123", "1E5", "9000000000000000001"];
  const records = [
    "band,date,colony,event,age",
    ...bands.map((band, i) => `${band},${2001 + (i === 3 ? 2 : 0)}-05-01,Robben,banded,adult`),
    "00123,2002-05-01,Robben,sighted,",
    "00123,2002-06-01,Robben,sighted,",
    "123,2004-05-01,Robben,sighted,",
    "1E5,2002-05-01,Robben,dead,",
    "1E5,2003-05-01,Robben,sighted,",
    "9000000000000000001,2005-05-01,Robben,sighted,",
  ];
  const first = inFolder({ "r.csv": records.join("\n") }, ["survival", "r.csv", "--inp", "h.inp", "--out", "results"]);
  expect(first.stderr).toContain("r.csv, line 10: 1 record after death");
  const exported = first.folder.read("h.inp");
  expect(exported.split("\n").slice(1)).toEqual(["00101 1;", "10000 1;", "10010 1;", "11000 1;", ""]);
  expect(first.folder.read("results/models.csv")).toBe(first.stdout);
  expect(inFolder({ "h.txt": exported }, ["survival", "h.txt"]).stdout).toBe(first.stdout);
});

test("an occasion with no effort does not lower the detection estimate", () => {
  // Every bird known to be alive was seen whenever anyone looked.
  const files = { "h.inp": "11011 20;\n11010 5;\n11000 12;\n10000 9;\n00110 7;\n00100 2;\n" };
  const { estimates } = JSON.parse(
    inFolder(files, ["survival", "h.inp", "--no-effort", "2003", "--first-year", "2001", "--json"]).stdout,
  );
  expect(estimates.find(({ model, parameter }) => model === "phi(.)p(.)" && parameter === "p")).toMatchObject({
    estimate: 1,
    at_bound: true,
  });
});

test("groups are pooled unless asked, and histories exported from simulated records stay simulated", () => {
  const files = { "h.inp": "/* Origin: simulated. */\n111 5 1;\n110 4 8;\n101 3 2;\n100 9 9;\n011 2 -4;\n010 3 3;" };
  expect(only(inFolder(files, ["survival", "h.inp"]).rows(), { model: "phi(.)p(.)" })).toMatchObject({
    animals: "53",
    origin: "simulated",
  });
  const apart = inFolder(files, ["survival", "h.inp", "--by-group"]).rows();
  expect(apart.filter(({ model }) => model === "phi(.)p(.)").map(({ animals }) => animals)).toEqual(["26", "27"]);
});

test.each([
  ["live/dead pairs", "101000 4;\n110000 2;\n001011 1;", [], /h.inp, line 2.*live\/dead pairs/],
  [
    "ragged and all-zero histories",
    "1010 1;\n101 1;\n0000 1;",
    [],
    /h.inp, line 2.*3 occasions.*\n.*h.inp, line 3.*no encounter/,
  ],
  ["multistate histories", "1010 1;\nA0B0 1;\n1020 1;", [], /h.inp, line 2.*Multistate.*one state.*Likewise line 3/],
  ["a flag of the other kind of file", "1010 1;", ["--colony", "Robben"], /--colony does not apply to a MARK file/],
  ["a setting out of range", "1010 1;", ["--c-hat", "0.5"], /--c-hat: /],
])("%s exit 2 and say why", (_, text, flags, message) => {
  expect(inFolder({ "h.inp": text }, ["survival", "h.inp", ...flags], { status: 2 }).stderr).toMatch(message);
});

test("a file that is absent is named, and the file being read is never written over", () => {
  expect(inFolder({}, ["moult", "none.csv"], { status: 2 }).stderr).toContain(
    "none.csv cannot be read: there is no such file",
  );
  const { folder, stderr } = inFolder({ "totals.csv": clean }, ["moult", "totals.csv", "--out", "."], { status: 2 });
  expect([stderr, folder.read("totals.csv")]).toEqual([expect.stringContaining("is the file being read"), clean]);
});

test("an R file in bzip2 is read with no word from Node about its library", () => {
  const { stderr } = inFolder({ "a.rds": rFile("counts-bzip2.rds") }, ["moult", "a.rds", "--components", "1"]);
  expect(stderr).not.toMatch(/Deprecation/);
});
