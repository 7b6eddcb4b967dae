// The font that draws the figures comes with the package, and text is measured from its own tables.
// The tables are those of the OpenType specification: head, hhea, hmtx, cmap (format 12) and kern (format 0).
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export const FONT_FAMILY = "DejaVu Sans Condensed";

export function fontFile(bold: boolean): string {
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${bold ? "-Bold" : ""}.ttf`);
}

/** Lengths are in the font's own units. */
export interface FontMetrics {
  unitsPerEm: number;
  /** The glyph of each character that the font has, by code point. */
  glyphs: Map<number, number>;
  advance(glyph: number): number;
  /** What is added to the advance of `left` when `right` follows it. */
  kerning(left: number, right: number): number;
}

function readGlyphs(font: Buffer, cmap: number): Map<number, number> {
  const subtables = Array.from(
    { length: font.readUInt16BE(cmap + 2) },
    (_, i) => cmap + font.readUInt32BE(cmap + 8 + 8 * i),
  );
  const groups = subtables.find((at) => font.readUInt16BE(at) === 12)!;
  const glyphs = new Map<number, number>();
  for (let i = 0, at = groups + 16; i < font.readUInt32BE(groups + 12); i++, at += 12) {
    const [first, last, firstGlyph] = [font.readUInt32BE(at), font.readUInt32BE(at + 4), font.readUInt32BE(at + 8)];
    for (let code = first; code <= last; code++) glyphs.set(code, firstGlyph + code - first);
  }
  return glyphs;
}

function readMetrics(path: string): FontMetrics {
  const font = readFileSync(path);
  const tables: Record<string, number> = {};
  for (let i = 0, at = 12; i < font.readUInt16BE(4); i++, at += 16)
    tables[font.toString("latin1", at, at + 4)] = font.readUInt32BE(at + 8);
  const { head, hhea, hmtx, cmap, kern } = tables as Record<"head" | "hhea" | "hmtx" | "cmap" | "kern", number>;
  const lastWithAdvance = font.readUInt16BE(hhea + 34) - 1;
  const pairs = new Map<number, number>();
  for (let i = 0, at = kern + 18; i < font.readUInt16BE(kern + 10); i++, at += 6)
    pairs.set(font.readUInt32BE(at), font.readInt16BE(at + 4));
  return {
    unitsPerEm: font.readUInt16BE(head + 18),
    glyphs: readGlyphs(font, cmap),
    advance: (glyph) => font.readUInt16BE(hmtx + 4 * Math.min(glyph, lastWithAdvance)),
    kerning: (left, right) => pairs.get(left * 0x10000 + right) ?? 0,
  };
}

const metricsByWeight = new Map<boolean, FontMetrics>();

export function fontMetrics(bold: boolean): FontMetrics {
  if (!metricsByWeight.has(bold)) metricsByWeight.set(bold, readMetrics(fontFile(bold)));
  return metricsByWeight.get(bold)!;
}

/** In pixels, and the same on every machine. A character that the font lacks, as in Chinese, counts as a square. */
export function textWidth(text: string, size: number, bold = false): number {
  const { glyphs, advance, unitsPerEm } = fontMetrics(bold);
  let units = 0;
  for (const character of text) {
    const glyph = glyphs.get(character.codePointAt(0)!);
    units += glyph === undefined ? unitsPerEm : advance(glyph);
  }
  return (units / unitsPerEm) * size;
}
