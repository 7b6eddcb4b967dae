import { expect, test } from "vitest";
import { layoutOf } from "../../src/tables/histories/read-histories.ts";
import * as stages from "../../stages/index.ts";
import { read } from "../support/stages.ts";
import { workbook } from "../support/workbook.ts";

async function histories(content, settings) {
  const { value, warnings } = await read(stages.readMarkHistories, content, settings);
  const text = ({ histories }) => histories.map(({ history, count }) => `${history} ${count}`).join("; ");
  return { ...value, groups: Object.fromEntries(value.groups.map((it) => [it.name, text(it)])), warnings };
}
const layout = (content) =>
  layoutOf({ path: "f", bytes: Buffer.from(content) }, {}, ["band", "date", "colony", "event"]);

test.each([
  "ch\n1101\n0110\n0110",
  "Histories of 2020\n\nCH;Freq\n1101;1\n0110;2",
  '"","ch"\n"1","1101"\n"2","0110"\n"3","0110"',
  '"ch" "freq"\n"1" "1101" 1\n"2" "0110" 2',
  "history,count,origin\n'0110,2,observed\n1 1 0 1,1,observed",
  "/* birds */\nH: S:\n1101 1\n0110 2",
  "H:1\tH:2\tH:3\tH:4\tS:\n1\t1\t0\t1\t1\n0\t1\t1\t0\t2",
  "H: H: H: H: S:\n1 1 0 1 1\n0 1 1 0 2",
  '"H.","H..1","H..2","H..3","S."\n1,1,0,1,1\n0,1,1,0,2',
  "bird,y2016,y2017,y2018,y2019\nK1,1,1,0,1\nK2,0,1,1,0\nK3,NA,1,1,0",
  "id,2019,2018,2017,2016,n\n1,1,0,1,1,3\n2,0,1,1,0,2\n3,0,1,1,0,2",
  "V1,V2,V3,V4\nTRUE,TRUE,FALSE,TRUE\nFALSE,TRUE,TRUE,FALSE\nFALSE,TRUE,TRUE,FALSE",
  "n,o4,o3,o2,o1\n1.0E+00,1,0,1,1.0E+00\n2,0,1,1,0",
  "occ1,occ2,occ3,occ4,mass1,mass2,freq\n1,1,0,1,2900,3100,1\n0,1,1,0,2800,3000,2",
  workbook({
    S: [
      ["ring", 2016, 2017, 2018, 2019],
      ["A", "x", "x", "", "x"],
      ["B", "", "x", "x"],
      ["C", "", 1, 1],
    ],
  }),
])("a table gives the histories of the MARK file: %#", async (content) => {
  expect(await layout(content)).toBe("histories");
  expect(await histories(content)).toMatchObject({ groups: { 1: "0110 2; 1101 1" }, warnings: [] });
});

test("tag records are not taken for histories, whatever else they hold", async () => {
  expect(await layout("band,date,colony,event,age,history,m1,m2\nA1,2015-05-01,R,banded,adult,,,")).toBe("records");
  expect(await layout("ring,seen,type\nK1,1,2\nK2,3,4")).toBe("records");
});

test.each([
  ["ch,sex\n1101,M\n0110,F\n0110,m"],
  ["ch,place,kind\n1101,a,M\n0110,a,F\n0110,b,M", { columns: { group: "kind" } }],
  ["H: S: $COV:sex\n1101 1 M\n0110 1 F\n0110 1 M"],
  ["H: S:M S:F\n1101 1 0\n0110 1 1"],
])("groups are read from %j", async (content, settings) => {
  expect((await histories(content, settings)).groups).toEqual({ F: "0110 1", M: "0110 1; 1101 1" });
});

test("sex makes groups, however few the rows", async () => {
  expect((await histories("ch,freq,sex\n1101,1,M\n0110,2,F")).groups).toEqual({ F: "0110 2", M: "1101 1" });
});

test("a loss on capture is a negative frequency, or is marked under RC:", async () => {
  for (const text of ["ch,freq\n1101,1\n0110,-2", "H: S: RC:\n1101 1 0\n0110 2 -1"])
    expect((await histories(text)).groups).toEqual({ 1: "0110 -2; 1101 1" });
});

test("zeros that a spreadsheet dropped are put back with a warning, and digits that it lost are refused", async () => {
  for (const content of ["ch\n110100\n110\n1e+05", workbook({ S: [["ch"], [110100], [110], [100000]] })]) {
    expect(await histories(content, { liveOnly: true })).toMatchObject({
      groups: { 1: "000110 1; 100000 1; 110100 1" },
      warnings: [expect.stringMatching(/line 3: .*Zeros are put in front/)],
    });
  }
  await expect(histories("ch\n1.01E+11\n101")).rejects.toThrow(/line 2.*lost digits/);
  await expect(histories("ch\n0110\n1101\n101")).rejects.toThrow(/line 4.*has 3 occasions/);
});

test("years and dates in the headers give the occasions and the times between them", async () => {
  expect(await histories("2016,2017,2020\n1,0,1\n1,1,0")).toMatchObject({
    occasions: [2016, 2017, 2020],
    intervals: [1, 3],
  });
  const { intervals, warnings } = await histories("X2016.01.01,X2016.07.01,X2018.07.01\n1,0,1\n1,1,0");
  expect([intervals.map((years) => Math.round(365.25 * years)), warnings.length]).toEqual([[182, 730], 1]);
  await expect(histories("2016,2017\n1,1", { firstYear: 2000 })).rejects.toThrow(/headers start in 2016/);
});

test.each([
  ["ch,birds\n1101,4\n0110,9", /--column freq=birds/],
  ["ch,females,males\n1101,4,3\n0110,9,0", /--column freq=females\+males/],
  ["y2016,y2O17,y2018,y2019\n1,1,0,1", /\(y2O17\) is not read as an occasion/],
  ["1101,M\nch,sex\n0110,F", /line 1: What looks like histories/],
  ["bird,y2016,y2017\nK1,1,1\nK2,1,0\nTotal,2,1", /row of totals/],
])("what %j leaves out is named", async (content, warning) => {
  expect((await histories(content)).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ["y2016,y2017,y2018\n1,NA,1\n1,1,0", /line 2.*a missing value on an occasion/],
  ["y2016,y2017\n1,2\n1,0", /line 2.*Multistate/],
  ["ch;freq\n110;1.000", /"1.000" is not a frequency/],
  ["ch,freq\n110,1.5", /"1.5" is not a frequency/],
  ["ch,freq\n110,1\n101,", /line 3.*A blank is not a frequency/],
  ["ch\n110\n000", /line 3.*no encounter/],
  ["ch\n", /no histories/],
])("%j is refused", async (content, message) => {
  await expect(histories(content)).rejects.toThrow(message);
});

test("a table that was exported from simulated records stays simulated", async () => {
  expect((await read(stages.readMarkHistories, "history,count,origin\n110,2,simulated")).origin).toBe("simulated");
});

test.each(["0 1 1 0\n1 1 0 1", "0,1,1,0\n1,1,0,1", "0110\n1101", "0110 2\n1101 1", '"","x"\n"1","0110"\n"2","1101"'])(
  "histories with no header, %j, are told which to add",
  async (content) => {
    expect(await layout(content)).toBe("histories");
    await expect(histories(content)).rejects.toThrow(/"ch"/);
  },
);

test("a row of totals among R's row names is left out by the setting that its warning names", async () => {
  const text = '"","2016","2017"\n"K1",1,1\n"K2",1,0\n"Total",2,1';
  expect((await histories(text)).warnings).toEqual([expect.stringContaining("--skip column1=Total")]);
  expect(await histories(text, { skip: { column1: ["Total"] } })).toMatchObject({
    groups: { 1: "10 1; 11 1" },
    warnings: [],
  });
});
