import fc from "fast-check";
import { expect, test } from "vitest";
import { analyse } from "../../src/engine/analyse.ts";
import { keyed, kind } from "../../src/engine/stage.ts";
import { figureCsv, packRows, unpackRows } from "../../src/report/figure-data.ts";
import { blocks, marks } from "../../src/report/public.ts";
import { defineSection } from "../../stages/report/define-section.ts";
import { assembled, pageOf, placed, readerSees, written } from "../support/sections.ts";

const rows = [{ year: 2000, birds: 3 }];
const bars = { mark: "bar", encoding: { x: { field: "birds", type: "quantitative" } } };
const figure = (more = {}) =>
  blocks.figure({ id: "birds", rows, spec: bars, caption: "Birds.", alt: "A bar.", ...more });
const sectionOf = (content, inputs = {}, name = "section-birds") =>
  defineSection({ name, inputs, write: () => ({ title: "Birds", blocks: content }) });

test("a figure's rows come back as they were, infinities too", () => {
  const cell = fc.oneof(
    fc.double().map((it) => it + 0),
    fc.string(),
    fc.boolean(),
    fc.constant(null),
  );
  const tables = fc.array(fc.record({ b: cell, a: cell }, { noNullPrototype: true }), { minLength: 1 });
  fc.assert(
    fc.property(tables, (table) => void expect(unpackRows(packRows("test", table))).toEqual(table)),
    { seed: 1 },
  );
  expect(figureCsv([{ b: Infinity, caution: "late" }, { a: "=1" }], ["marked"])).toBe(
    "b,caution,a\nInf,late; marked,\n,marked,'=1\n",
  );
});

test.each([
  [{ id: "../birds" }, /lower-case letters/],
  [{ id: "table-1" }, /The page itself uses/],
  [{ alt: "" }, /needs a caption, and alt text/],
  [{ spec: undefined }, /needs a spec/],
  [{ spec: { ...bars, data: { url: "counts.csv" } } }, /only its own rows/],
  [{ spec: { ...bars, encoding: { ...bars.encoding, href: { field: "birds" } } } }, /only its own rows/],
  [{ rows: [{ bird: 3 }] }, /draws "birds", which its rows lack. They have: bird\./],
  [marks.plot(rows, [marks.line(marks.year, marks.amount("pairs", null))]), /draws "pairs"/],
  [{ rows: [{ birds: new Date(0) }] }, /"birds" must be a number, text/],
])("a mistake in a figure is named: %o", (mistake, message) => {
  expect(() => figure(mistake)).toThrow(message);
});

test("a table writes its numbers for a reader, and refuses a short row", () => {
  const columns = ["Colony", "Year", "Pairs", "Rate"];
  const cells = [
    ["Dyer", 2020, 12345, -0.012345],
    ["Bird", 2021, null, 0.9996],
    ["Stony", 2022, Number.NaN, 2],
  ];
  expect(blocks.table({ caption: "Pairs.", columns, rows: cells })).toMatchObject([
    {
      textColumns: 1,
      rows: [
        ["Dyer", "2020", "12,345", "−0.0123"],
        ["Bird", "2021", "–", "1.00"],
        ["Stony", "2022", "–", "2.00"],
      ],
    },
  ]);
  expect(() => blocks.table({ caption: "Pairs.", columns, rows: [["Dyer"]] })).toThrow(/Row 1 .* 4 cells/);
});

test("a block is marked by the inputs that it shows, and a caution of its own adds to the marks", async () => {
  const content = [["fits", "good"], ["fits", "bad"], ["fits", "sampled"], "counts", undefined].map((from, i) =>
    figure({ id: `f${i}`, from: from && [from], cautions: i === 3 ? ["Preliminary"] : [] }),
  );
  const stage = sectionOf(content, { fits: keyed(kind("fit")), counts: kind("counts") });
  const fits = {
    good: { value: { verdict: { converged: true }, faults: [] } },
    bad: { value: [{ fit: { verdict: { converged: false } } }] },
    sampled: { value: { faults: ["R-hat is 1.2"] } },
  };
  const { value } = await analyse(stage, { fits, counts: { value: [], origin: "simulated" } });
  const [simulated, unconverged] = ["Rests on simulated input", "The fit did not converge"];
  expect(value.blocks.map(({ cautions }) => cautions)).toEqual([
    [],
    [unconverged],
    [unconverged],
    [simulated, "Preliminary"],
    [simulated, unconverged],
  ]);
  await expect(written(sectionOf(figure({ from: ["cuonts"] })), {})).rejects.toThrow(/"cuonts", which is no input/);
  await expect(written(sectionOf(["Bare words"]), {})).rejects.toThrow(/is no block/);
});

test("a section can be used twice under another name, and two figures cannot share an id", async () => {
  const section = await written(sectionOf(figure()), {});
  const { stages } = assembled({ sections: [placed(section), placed(section, "dassen")] });
  expect([...stages.keys()]).toEqual(["pipeline", "birds", "dassen-birds"]);
  const other = await written(sectionOf(figure(), {}, "section-more"), {});
  expect(() => assembled({ sections: [placed(section), placed(other)] })).toThrow(
    'Two figures have the id "birds", in section-birds and section-more.',
  );
  expect(() => assembled({ sections: [placed(section), placed(section)] })).toThrow(/in the report twice/);
});

test("the contents give a reader of paper the figures of each section", async () => {
  const section = async (name, ids) =>
    placed(await written(sectionOf([blocks.paragraph("Birds."), ids.map((id) => figure({ id }))], {}, name), {}));
  const html = pageOf({
    brief: await section("brief", ["a"]),
    sections: [await section("none", []), await section("three", ["b", "c", "d"])],
    appendices: [{ title: "More", sections: [await section("last", ["e"])] }],
  });
  const entries = [...html.matchAll(/href="#([\w-]+)" data-figures(?:="([^"]*)")?/g)].map(([, id, figures]) => [
    id,
    figures,
  ]);
  expect(Object.fromEntries(entries)).toStrictEqual({
    "section-brief": "Figure 1",
    "section-none": undefined,
    "section-three": "Figures 2–4",
    "appendix-a": undefined,
    "section-last": "Figure 5",
  });
});

test("an equation becomes MathML in which text stays text, and bad TeX is explained", async () => {
  const page = async (tex) => pageOf({ sections: [placed(await written(sectionOf(blocks.equation(tex)), {}))] });
  const html = await page(String.raw`\frac{a}{b} \text{<b>}`);
  expect(html).toMatch(/<math[^>]*display="block".*<mfrac><mi>a<\/mi><mi>b<\/mi><\/mfrac>.*&lt;b&gt;/);
  await expect(page("\\frac{a")).rejects.toThrow(/cannot be read/);
  await expect(page(String.raw`\href{counts.csv}{a}`)).rejects.toThrow(/cannot be read/);
});

test("after a release the first page says what moved, and an appendix lists it all", async () => {
  const brief = placed(await written(sectionOf(blocks.paragraph("The answer.")), {}));
  const headline = (label, before, after, more) => ({ quantity: label, label, before, after, mcse: 0.004, ...more });
  const since = { release: "2012", date: "2013-02-01", changes: ["A.", "B.", "C.", "D."] };
  const headlines = [
    headline("new", Number.NaN, 0.3),
    headline("ratio", 0.87, 0.85, { converged: false }),
    headline("steady", 0.5, 0.5),
  ];
  const [first, rest] = readerSees({ brief, since: { ...since, headlines } }).split("Contents");
  expect(first).toContain(
    "The answer. What changed since the release “2012” of 2013-02-01 A. B. C. That leaves 1 more change. 2 of the 3 " +
      "headline numbers have moved. “ratio” went from 0.870 to 0.850 (the fit did not converge).",
  );
  expect(rest).toMatch(
    /C\. D\..*did not converge.*new – 0\.300 – 0\.004 ratio 0\.870 0\.850 −0\.020 0\.004 demersus bridge 2012/,
  );
  const steady = readerSees({ brief, since: { ...since, changes: ["A."], headlines: [headlines[2]] } });
  expect(steady).toContain("A. No headline number has moved.");
  expect(steady).not.toContain("Appendix");
});
