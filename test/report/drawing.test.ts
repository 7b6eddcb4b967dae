import { expect, test, vi } from "vitest";
import { drawChart } from "../../src/report/draw.ts";
import { textWidth } from "../../src/report/font.ts";
import { amount, fan, intervals, line, seriesOf, year } from "../../src/report/marks.ts";
import { plot } from "../../src/report/panels.ts";
import { toPng } from "../../src/report/png.ts";
import { FIGURE_WIDTH } from "../../src/report/theme.ts";
import { waterfallChart } from "../../src/report/waterfall.ts";

const y = amount("birds", "Birds");
const rowsFor = (names) =>
  names.flatMap((name, i) => [2000, 2001].map((year) => ({ name, year, birds: i + 2, lower: i + 1, upper: i + 3 })));
const draw = (rows, layers, layout = {}, cautions = []) =>
  drawChart({ id: "test", ...plot(rows, layers, { height: 100, ...layout }), cautions });
const valuesOf = (svg, pattern) => new Set([...svg.matchAll(pattern)].map(([, value]) => value));

test("series can be told apart without colour", async () => {
  const rows = rowsFor([..."abcdefg"]);
  const series = seriesOf(rows, "name");
  expect(valuesOf(await draw(rows, fan(year, y, series)), /stroke-dasharray="([^"]+)"/g).size).toBe(7);
  const points = await draw(rows, intervals("y", { x: year, y }, series));
  expect(valuesOf(points, /<path transform="[^"]+" d="([^"]+)" fill="#/g).size).toBeGreaterThanOrEqual(7);
});

test("long legends and cautions wrap, and leave the figure's width alone", async () => {
  const rows = rowsFor([..."abcdefgh"].map((letter) => `a harvest rule with the long name ${letter}`));
  const svg = await draw(rows, [line(year, y, seriesOf(rows, "name"))], {}, ["Rests on simulated input: ".repeat(9)]);
  expect(Number(svg.match(/width="(\d+)"/)[1])).toBeLessThanOrEqual(FIGURE_WIDTH);
  expect(svg).not.toContain("…");
});

test("the panels of a row share a scale that the other rows do not", async () => {
  const rows = [
    ["birds", "a", 4000],
    ["birds", "b", 10],
    ["share", "a", 0.1],
    ["share", "b", 0.4],
  ].map(([quantity, fit, birds]) => ({ quantity, fit, year: 2000, birds }));
  const svg = await draw(rows, [line(year, y)], { row: "quantity", column: "fit", scaleByRow: true });
  expect([svg.match(/>4,000</g).length, svg.match(/>0\.4</g).length]).toEqual([2, 2]);
});

test("a PNG has its text, whatever characters a label holds, and both forms repeat byte for byte", async () => {
  const rows = rowsFor(['<b> & "σ̃"\u0007']);
  const drawn = () => draw(rows, [line(year, y, seriesOf(rows, "name"))], { wrap: ["name", 2] });
  const svg = await drawn();
  expect(await drawn()).toBe(svg);
  const png = Buffer.from(toPng(svg));
  expect(png.toString("latin1", 1, 4)).toBe("PNG");
  expect(png.equals(toPng(svg))).toBe(true);
  expect(png.equals(toPng(svg.replace(/<text.*?<\/text>/g, "")))).toBe(false);
});

test("a legend's title ends before its first entry, in whatever font it is drawn", async () => {
  const rows = rowsFor(["with fishing", "without"]);
  const title = "Fit, median and 80% envelope";
  const svg = await draw(rows, [line(year, y, seriesOf(rows, "name", title))]);
  const held = Number(svg.match(new RegExp(`textLength="([\\d.]+)"[^>]*>${title}<`))[1]);
  expect(held).toBeCloseTo(textWidth(title, 12), 0);
  const legend = svg.slice(0, svg.indexOf(">with fishing<"));
  const shifts = [...legend.matchAll(/<g transform="translate\(([\d.]+),/g)].map(([, x]) => Number(x));
  expect(shifts.some((x) => x >= held + 8 && x <= held + 12)).toBe(true);
});

test("a Vega-Lite description keeps its own title under the cautions, and a bad one is an error", async () => {
  const spec = { title: "Birds by year", mark: "point", encoding: { x: year, y } };
  const chart = { id: "own", rows: rowsFor(["a"]), spec, cautions: ["Rests on simulated input"] };
  expect(await drawChart(chart)).toMatch(/Birds by year.*Rests on simulated input/s);
  const transform = [{ calculate: "datum.birds.count.sum", as: "sum" }];
  await expect(drawChart({ ...chart, spec: { ...spec, transform } })).rejects.toThrow(
    'The figure "own" cannot be drawn',
  );
});

test("a waterfall runs from the release, down through its steps, to now, and is drawn without a warning", async () => {
  const warn = vi.spyOn(console, "warn");
  const step = (name) => ({ name, effect: -1, least: -1, most: -1, withinNoise: false, text: "-1" });
  const [from, to] = [
    { name: "then", value: 3, text: "3" },
    { name: "now", value: 1, text: "1" },
  ];
  const waterfalls = ["Pairs", "Chicks"].map((title) => ({
    title,
    from,
    to,
    steps: [step("rows"), step(`${title} seed`)],
  }));
  const svg = await drawChart(waterfallChart(waterfalls, []));
  expect(svg.match(/(?<=>)(then|rows|\w+ seed|now)(?=<)/g).join()).toBe(
    "then,rows,Pairs seed,now,then,rows,Chicks seed,now",
  );
  expect(warn).not.toHaveBeenCalled();
});
