// A picture that a script made goes into the page as an image, where a browser runs no script and loads no file.
import { Buffer } from "node:buffer";
import { wrappedCautions } from "./svg-text.ts";
import { CAUTION, CAUTION_SIZE, FIGURE_FONT, FIGURE_WIDTH } from "./theme.ts";

export interface Image {
  type: "png" | "svg+xml";
  /** In pixels. */
  width: number;
  height: number;
}

const PNG_SIGNATURE = "89504e470d0a1a0a";
const LINE_HEIGHT = 17;
const pixelsPer: Record<string, number> = { "": 1, px: 1, pt: 96 / 72, in: 96, cm: 96 / 2.54, mm: 96 / 25.4 };

function svgSize(tag: string): [width: number, height: number] {
  const attribute = (name: string): string => tag.match(new RegExp(`\\s${name}\\s*=\\s*["']([^"']*)`))?.[1] ?? "";
  const length = (name: string): number => {
    const [, number, unit] = attribute(name).match(/^([\d.]+)([a-z]*)$/) ?? [];
    return Number(number) * (pixelsPer[unit!] ?? Number.NaN);
  };
  if (length("width") > 0 && length("height") > 0) return [length("width"), length("height")];
  const [, , width, height] = attribute("viewBox")
    .trim()
    .split(/[\s,]+/);
  return [Number(width), Number(height)];
}

export function imageIn(bytes: Uint8Array, id: string): Image {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const isPng = file.length > 24 && file.toString("hex", 0, 8) === PNG_SIGNATURE;
  const tag = isPng ? undefined : file.toString("utf8", 0, 8192).match(/<svg\s[^>]*>/)?.[0];
  if (!isPng && !tag) throw new Error(`The picture "${id}" is neither a PNG nor an SVG. Save it as one of those.`);
  const [width, height] = tag ? svgSize(tag) : [file.readUInt32BE(16), file.readUInt32BE(20)];
  if (!(width > 0 && height > 0))
    throw new Error(`The picture "${id}" gives no size. Save it with a width and a height.`);
  return { type: isPng ? "png" : "svg+xml", width, height };
}

/** A figure that leaves the page takes its alt text along. */
export const withTitle = (svg: string, alt: string): string =>
  svg.replace(">", () => `><title>${escaped(alt)}</title>`);

export const escaped = (text: string): string =>
  text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/\p{Cc}/gu, " ");

/** The picture under its cautions, as SVG no wider than a figure. `zoom` brings it back to its own size. */
export function framedPicture(
  bytes: Uint8Array,
  image: Image,
  cautions: readonly string[],
): { svg: string; zoom: number } {
  const zoom = Math.max(1, image.width / FIGURE_WIDTH);
  const [width, height] = [image.width, image.height].map((size) => Math.max(1, Math.round(size / zoom))) as [
    number,
    number,
  ];
  const frameWidth = Math.max(width, cautions.length > 0 ? 240 : 0);
  const lines = wrappedCautions(cautions, frameWidth - 30);
  const top = lines.length > 0 ? lines.length * LINE_HEIGHT + 8 : 0;
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" font-family="${FIGURE_FONT}"`,
    ` width="${frameWidth}" height="${top + height}" viewBox="0 0 ${frameWidth} ${top + height}">`,
    '<rect width="100%" height="100%" fill="white"/>',
    ...lines.map(
      (line, i) =>
        `<text x="6" y="${(i + 1) * LINE_HEIGHT}" font-size="${CAUTION_SIZE}" font-weight="bold" fill="${CAUTION}">${escaped(line)}</text>`,
    ),
    `<image y="${top}" width="${width}" height="${height}"`,
    ` xlink:href="data:image/${image.type};base64,${Buffer.from(bytes).toString("base64")}"/></svg>`,
  ].join("");
  return { svg, zoom };
}
