// Each way in which ECMA-376 lets a workbook store a date, a cell or a sheet. Day 44118 is 14 October 2020.
import { expect, test } from "vitest";
import { readCells } from "../../src/tables/open.ts";
import * as stages from "../../stages/index.ts";
import { read } from "../support/stages.ts";
import { workbook } from "../support/workbook.ts";

const [BOOK, LINKS, SHEET] = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/worksheets/sheet1.xml"];
const replacing = (part, old, text) => (parts) => {
  expect(parts[part]).toContain(old);
  parts[part] = parts[part].replace(old, text);
};
const cellsOf = async (bytes) => (await readCells({ path: "f", bytes }, { headerLine: 1 }, () => {})).rows;
const only = async (xml, edit) => (await cellsOf(workbook({ S: [["x"], [() => xml]] }, edit)))[1]?.[0];
const styled = (number, edit) => only(`<c r="A2" s="1"><v>${number}</v></c>`, edit);

test.each([
  ['<workbookPr date1904="1"/>', 42656],
  ['<workbookPr date1904="true"/>', 42656],
  ["<workbookPr date1904=' true '/><extLst><x15:workbookPr chartTrackingRefBase='1'/></extLst>", 42656],
  ['<workbookPr date1904="false"/>', 44118],
  ['<workbookPr date1904="0"/>', 44118],
])("with %s, day %i is 14 October 2020", async (properties, day) => {
  expect(await styled(day, replacing(BOOK, "<sheets>", `${properties}<sheets>`))).toBe("2020-10-14");
});

test("the 1900 system's false leap day is no date, and the days before it are not shifted", async () => {
  expect(await Promise.all([0, 1, 59, 60, 61].map((day) => styled(day)))).toEqual(
    "#DATE! 1900-01-01 1900-02-28 #DATE! 1900-03-01".split(" "),
  );
});

const withFormat =
  (code, id = 164) =>
  (parts) => {
    const formats = code
      ? `<numFmts><numFmt numFmtId="${id}" formatCode="${code.replaceAll('"', "&quot;")}"/></numFmts>`
      : "";
    const decoys = `<dxfs><dxf><numFmt numFmtId="${id}" formatCode="0.0"/></dxf></dxfs>`;
    parts["xl/styles.xml"] =
      `<styleSheet>${formats}<cellStyleXfs><xf numFmtId="0"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="${id}"/></cellXfs>${decoys}</styleSheet>`;
  };

test.each([
  ...[
    "yyyymmdd",
    "DD.MM.YY",
    "[$-F800]dddd\\,\\ mmmm\\ dd\\,\\ yyyy",
    'yyyy"年"m"月"',
    "mmm",
    "yyyy-mm-dd hh:mm:ss.000;@",
    "[$-411]ge.m.d",
  ].map((code) => [code, "2020-10-14"]),
  ...["General", "Standard", '0 "days"', "[Red]#,##0;[Magenta]-0", "0\\ \\d", "0.0E+00", "_-* #,##0\\ [$Dkr]_-"].map(
    (code) => [code, 44118],
  ),
  ["0000000", "0044118"],
])("the format %s shows %j", async (code, seen) => {
  expect(await styled(44118, withFormat(code))).toBe(seen);
});

test("built-in formats count by their number, unless the file redefines one", async () => {
  for (const id of [14, 17, 22, 31, 57, 81])
    expect(await styled(44118, withFormat("", id)), `${id}`).toBe("2020-10-14");
  for (const id of [3, 37, 49, 59]) expect(await styled(44118, withFormat("", id)), `${id}`).toBe(44118);
  expect(await styled(44118, withFormat("0.0", 14))).toBe(44118);
  expect(await styled(0.5, withFormat("", 20))).toBe("12:00");
});

const guide =
  '<r><t>St</t></r><r><rPr><b/></rPr><t xml:space="preserve"> Cro_x00EF_x &amp; B</t></r><rPh><t>guide</t></rPh>';

test.each([
  ['<c r="A2" t="d"><v>2020-10-14T23:30:00Z</v></c>', "2020-10-14"],
  ['<c r="A2" t="b"><v>0</v></c>', "FALSE"],
  ['<c r="A2" t="e"><v>#N/A</v></c>', "#N/A"],
  ['<c r="A2" t="str" s="1"><f>A1</f><v>007</v></c>', "007"],
  ['<c r="A2"><f t="shared" si="0"/><v>28.999999999999996</v></c>', 29],
  ['<c r="A2"><f t="shared" si="0"/></c>', "#UNCALCULATED!"],
  ['<x:c t="n">\n <x:v> 1.5E3 </x:v>\n</x:c>', 1500],
  ['<c r="A2" t="inlineStr"><is><t><![CDATA[a<b]]></t></is></c>', "a<b"],
  [`<c r="A2" t="inlineStr"><is>${guide}</is></c>`, "St Croïx & B"],
  ['<c r="A2" t="s"><v>1</v></c>', "St Croïx & B"],
])("the cell %s is %j", async (xml, seen) => {
  const strings = (parts) => Object.assign(parts, { "xl/sharedStrings.xml": `<sst><si/><si>${guide}</si></sst>` });
  expect(await only(xml, strings)).toBe(seen);
});

test("the zeros that a program stores for formulas it cannot calculate are not counts", async () => {
  const formula = '<c r="A2"><f>2+3</f><v>0</v></c>';
  expect(await only(formula)).toBe(0);
  expect(await only(formula, replacing(BOOK, "</sheets>", '</sheets><calcPr fullCalcOnLoad="1"/>'))).toBe(
    "#UNCALCULATED!",
  );
});

test("a name that is merged down is in each row, and a count is not", async () => {
  const merges = '</sheetData><mergeCells><mergeCell ref="A2:A3"/><mergeCell ref="B2:B3"/></mergeCells>';
  const sheet = [
    ["colony", "n", "day"],
    ["Robben", 5, 1],
    ["", "", 2],
  ];
  expect((await cellsOf(workbook({ sheet }, replacing(SHEET, "</sheetData>", merges))))[2]).toEqual(["Robben", "", 2]);
});

const counts = [
  ["date", "colony", "adults", "juveniles"],
  [new Date("2020-10-14"), "Robben", 5, 1],
];
const withChart = (parts) => {
  replacing(BOOK, "<sheets>", '<sheets><sheet name="Chart" sheetId="9" r:id="c"/>')(parts);
  replacing(LINKS, "</Rel", '<Relationship Id="c" Type="x/chartsheet" Target="chartsheets/sheet1.xml"/></Rel')(parts);
};

test.each([
  ["a chart on a tab of its own", withChart],
  ["an absolute path in another case", replacing(LINKS, "worksheets/sheet1", "/XL/Worksheets/../worksheets/sheet1")],
  ["another prefix for relationships", replacing(BOOK, " r:id", " rel:id")],
  ["no addresses", (parts) => Object.assign(parts, { [SHEET]: parts[SHEET].replace(/ r="\w+"/g, "") })],
  ["a wrong dimension", replacing(SHEET, "<sheetData>", '<dimension ref="A1"/><sheetData>')],
  [
    "its main part elsewhere",
    (parts) => {
      parts["_rels/.rels"] =
        '<Relationships><Relationship Id="a" Type="x/officeDocument" Target="xl/b.xml"/></Relationships>';
      Object.assign(parts, { "xl/b.xml": parts[BOOK], "xl/_rels/b.xml.rels": parts[LINKS], [BOOK]: "" });
    },
  ],
])("a workbook with %s is read", async (_, edit) => {
  expect(await read(stages.readMoultCounts, workbook({ counts }, edit))).toEqual(
    await read(stages.readMoultCounts, workbook({ counts })),
  );
});

test("a chart counts as a tab, and cannot be chosen", async () => {
  const bytes = workbook({ counts }, withChart);
  expect((await read(stages.readMoultCounts, bytes, { sheet: 2 })).value).toHaveLength(1);
  await expect(read(stages.readMoultCounts, bytes, { sheet: "Chart" })).rejects.toThrow(/"Chart" is a chart/);
});

test("a workbook with any one bit changed gives the same rows or is refused", async () => {
  const sound = workbook({ counts });
  const rows = await cellsOf(sound);
  let refused = 0;
  for (let at = 4; at < sound.length; at++) {
    const bytes = Buffer.from(sound);
    bytes[at] ^= 1 << (at % 8);
    const outcome = await cellsOf(bytes).catch((error) => error);
    if (outcome.name === "TableError") refused++;
    else expect(outcome, `byte ${at}`).toEqual(rows);
  }
  expect(refused).toBeGreaterThan(sound.length / 2);
});
