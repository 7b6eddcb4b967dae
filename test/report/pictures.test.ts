import { inflateSync } from "node:zlib";
import { Resvg } from "@resvg/resvg-js";
import { expect, test } from "vitest";
import { picture } from "../../src/report/blocks.ts";
import { figureFiles } from "../../src/report/figure-files.ts";
import { fontFile, textWidth } from "../../src/report/font.ts";
import { palettePng } from "../../src/report/palette-png.ts";
import { rendered } from "../../src/report/png.ts";

const svgOf = (content, size = 'width="72pt" height="36pt"') =>
  `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${content}</svg>`;
const filesOf = (file, more = {}) =>
  figureFiles(picture({ id: "plot", file, caption: "A plot.", alt: "A <plot>.", ...more })[0]);
const text = (bytes) => new TextDecoder().decode(bytes);

test("an SVG goes in as an image, so none of its markup is the page's", async () => {
  const file = svgOf("<script>document.title = 'ran'</script>");
  const { svg, png, csv } = await filesOf(file, { cautions: ["Rests on simulated input"], rows: [{ x: 1 }] });
  expect(text(svg)).not.toMatch(/<script|<plot>/);
  expect(text(svg)).toMatch(/Rests on simulated input.*<image y="25" width="96" height="48"/);
  expect(text(svg)).toContain(`data:image/svg+xml;base64,${btoa(file)}`);
  expect([png, text(csv)]).toEqual([undefined, "x,caution\n1,Rests on simulated input\n"]);
});

test("a PNG keeps its bytes, or its size under a mark", async () => {
  const file = new Resvg(svgOf('<rect width="1440" height="40" fill="red"/>', 'width="1440" height="40"'))
    .render()
    .asPng();
  expect((await filesOf(file)).png).toEqual(file);
  const marked = Buffer.from((await filesOf(file, { cautions: ["Marked"] })).png);
  expect([marked.readUInt32BE(16), marked.readUInt32BE(20)]).toEqual([1440, 40 + 2 * 25]);
});

test.each([
  ["%PDF-1.4", /neither a PNG nor an SVG/],
  [svgOf("", 'width="100%"'), /gives no size/],
])("a picture that cannot be shown is refused: %s", async (file, message) => {
  await expect(filesOf(file)).rejects.toThrow(message);
});

test.each([
  ["Fit, median and 80% envelope", true],
  ["Wilhelm's 1,000 t of σ (illicit)", false],
])("text is as wide as resvg draws it: %s", (label, bold) => {
  const attributes = `font-size="100" font-weight="${bold ? "bold" : "normal"}" kerning="0"`;
  const font = { loadSystemFonts: false, fontFiles: [fontFile(bold)], defaultFontFamily: "DejaVu Sans" };
  // The last bar's right edge moves by the label's whole advance.
  const [alone, after] = ["|", `${label}|`].map((it) => {
    const { x, width } = new Resvg(svgOf(`<text ${attributes}>${it}</text>`), { font }).getBBox();
    return x + width;
  });
  expect(textWidth(label, 100, bold) / (after - alone)).toBeCloseTo(1, 2);
});

test("a PNG with a palette decodes to what was drawn, and its plain colours exactly", () => {
  const discs = ["#0072b2", "#d55e00", "#009e73", "#cc79a7"].map(
    (fill, i) => `<circle cx="${20 + 15 * i}" cy="20" r="17" fill="${fill}" opacity="${i ? 0.6 : 1}"/>`,
  );
  const { pixels, width, height } = rendered(svgOf(`${discs.join("")}<text y="42">Birds and pairs</text>`));
  const png = Buffer.from(palettePng(pixels, width, height));
  const chunk = (type) => png.subarray(png.indexOf(type) + 4).subarray(0, png.readUInt32BE(png.indexOf(type) - 4));
  expect(chunk("PLTE").length).toBeLessThanOrEqual(3 * 256);
  expect(inflateSync(chunk("IDAT"))).toHaveLength((width + 1) * height);
  // resvg's decoder checks each chunk's CRC.
  const image = `<image width="${width}" height="${height}" href="data:image/png;base64,${png.toString("base64")}"/>`;
  const decoded = rendered(svgOf(image, `width="${width}" height="${height}"`), 1).pixels;
  const errors = Array.from(pixels, (value, i) => Math.abs(value - decoded[i]));
  expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThanOrEqual(16);
  const middle = 4 * (30 * width + 12);
  expect([...decoded.subarray(middle, middle + 3)]).toEqual([0x00, 0x72, 0xb2]);
});
