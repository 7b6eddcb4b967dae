import { type RenderedImage, Resvg } from "@resvg/resvg-js";
import { FONT_FAMILY, fontFile } from "./font.ts";
import { palettePng } from "./palette-png.ts";

/** About 160 dots to the inch across an A4 page. Time grows with its square, and the SVG serves for more. */
const ZOOM = 1.5;

/** The fonts come with the package, so the picture is the same on every machine. */
export function rendered(svg: string, zoom = ZOOM): RenderedImage {
  const fontFiles = [fontFile(false), fontFile(true)];
  const font = { loadSystemFonts: false, fontFiles, defaultFontFamily: "DejaVu Sans", sansSerifFamily: "DejaVu Sans" };
  const plain = svg
    // This is the font that was measured, so no label needs holding to its width. Its file calls it by the wider family.
    .replace(/ textLength="[\d.]+" lengthAdjust="\w+"/g, "")
    .replace(FONT_FAMILY, "DejaVu Sans")
    // The background is white already.
    .replace(/<rect width="\d+" height="\d+" fill="white"\/>/, "");
  return new Resvg(plain, { font, background: "white", fitTo: { mode: "zoom", value: zoom } }).render();
}

export function toPng(svg: string): Uint8Array {
  const { pixels, width, height } = rendered(svg);
  return palettePng(pixels, width, height);
}
