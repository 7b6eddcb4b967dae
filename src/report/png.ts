import type { RenderedImage } from "@resvg/resvg-js";
import { FONT_FAMILY } from "./font.ts";
import { withOutlinedLabels } from "./outlines.ts";
import { palettePng } from "./palette-png.ts";
import { FAMILY_IN_FILES, rasteriser } from "./rasteriser.ts";

/** About 160 dots to the inch across an A4 page. Time grows with its square, and the SVG serves for more. */
const ZOOM = 1.5;

export function rendered(svg: string, zoom = ZOOM): RenderedImage {
  const plain = svg
    // This is the font that was measured, so no label needs holding to its width.
    .replace(/ textLength="[\d.]+" lengthAdjust="\w+"/g, "")
    .replace(FONT_FAMILY, FAMILY_IN_FILES)
    // The background is white already.
    .replace(/<rect width="\d+" height="\d+" fill="white"\/>/, "");
  return rasteriser(withOutlinedLabels(plain), zoom).render();
}

export function toPng(svg: string): Uint8Array {
  const { pixels, width, height } = rendered(svg);
  return palettePng(pixels, width, height);
}
