import { Resvg } from "@resvg/resvg-js";
import { fontFile } from "./font.ts";

/** The font's files call it by the name of the wider family. */
export const FAMILY_IN_FILES = "DejaVu Sans";

/** It is given only the fonts that come with the package, so that a picture is the same on every machine. */
export function rasteriser(svg: string, zoom = 1): Resvg {
  const font = {
    loadSystemFonts: false,
    fontFiles: [fontFile(false), fontFile(true)],
    defaultFontFamily: FAMILY_IN_FILES,
    sansSerifFamily: FAMILY_IN_FILES,
  };
  return new Resvg(svg, { font, background: "white", fitTo: { mode: "zoom", value: zoom } });
}
