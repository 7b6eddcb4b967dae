import { createRequire } from "node:module";
import { Resvg } from "@resvg/resvg-js";

/** About 160 dots to the inch across an A4 page. Time grows with its square, and the SVG serves for more. */
const ZOOM = 1.5;

/** The fonts come with the package, so the picture is the same on every machine. */
export function toPng(svg: string): Uint8Array {
  const { resolve } = createRequire(import.meta.url);
  const fontFiles = ["", "-Bold"].map((weight) => resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${weight}.ttf`));
  const font = { loadSystemFonts: false, fontFiles, defaultFontFamily: "DejaVu Sans", sansSerifFamily: "DejaVu Sans" };
  return new Resvg(svg, { font, background: "white", fitTo: { mode: "zoom", value: ZOOM } }).render().asPng();
}
