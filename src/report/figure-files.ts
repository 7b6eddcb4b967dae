import type { Figure, Picture } from "./blocks.ts";
import { drawChart } from "./draw.ts";
import { figureCsv, unpackRows } from "./figure-data.ts";
import { framedPicture, imageIn, withTitle } from "./picture.ts";
import { rendered, toPng } from "./png.ts";

/** All that decides a figure's files. Its caption is not in them. */
export type Drawable = Omit<Figure, "caption" | "from"> | Omit<Picture, "caption" | "from">;

/** By extension. They are bytes, so that the store keeps one copy for the branch that drew them and for the report. */
export interface FigureFiles {
  svg: Uint8Array;
  png?: Uint8Array;
  csv?: Uint8Array;
}

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);

export async function figureFiles(drawable: Drawable): Promise<FigureFiles> {
  const { id, alt, data, cautions } = drawable;
  const rows = data ? unpackRows(data) : [];
  const csv = data && bytesOf(figureCsv(rows, cautions));
  const titled = (svg: string): Uint8Array => bytesOf(withTitle(svg, alt));
  if (drawable.type === "figure") {
    const svg = await drawChart({ id, rows, spec: drawable.spec, cautions });
    return { svg: titled(svg), png: toPng(svg), csv };
  }
  const image = imageIn(drawable.bytes, id);
  const { svg, zoom } = framedPicture(drawable.bytes, image, cautions);
  // An SVG may name fonts that we lack, and a PNG of it would lose that text.
  const png = image.type !== "png" ? undefined : cautions.length > 0 ? rendered(svg, zoom).asPng() : drawable.bytes;
  return { svg: titled(svg), png, csv };
}
