import { expect, test } from "vitest";
import { drawChart } from "../../src/report/draw.ts";
import { amount, fan, intervals, line, seriesOf, year } from "../../src/report/marks.ts";
import { plot } from "../../src/report/panels.ts";
import { toPng } from "../../src/report/png.ts";
import { FIGURE_WIDTH } from "../../src/report/theme.ts";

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
  expect(
    valuesOf(points, /<path transform="[^"]+" d="([^"]+)" fill="#[^"]+"[^>]* opacity="1"/g).size,
  ).toBeGreaterThanOrEqual(7);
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
