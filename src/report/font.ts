// The font that draws the figures comes with the package, and text is measured from its own tables.
// The tables are those of the OpenType specification: head, hhea, hmtx and cmap (format 12).
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

export const FONT_FAMILY = "DejaVu Sans Condensed";

export function fontFile(bold: boolean): string {
  return createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/DejaVuSansCondensed${bold ? "-Bold" : ""}.ttf`);
}

/** The advance of each character that the font has, in ems, by code point. */
function readAdvances(path: string): Map<number, number> {
  const font = readFileSync(path);
  const tables: Record<string, number> = {};
  for (let i = 0, at = 12; i < font.readUInt16BE(4); i++, at += 16)
    tables[font.toString("latin1", at, at + 4)] = font.readUInt32BE(at + 8);
  const { head, hhea, hmtx, cmap } = tables as Record<"head" | "hhea" | "hmtx" | "cmap", number>;
  const [unitsPerEm, metrics] = [font.readUInt16BE(head + 18), font.readUInt16BE(hhea + 34)];

  const subtables = Array.from(
    { length: font.readUInt16BE(cmap + 2) },
    (_, i) => cmap + font.readUInt32BE(cmap + 8 + 8 * i),
  );
  const groups = subtables.find((at) => font.readUInt16BE(at) === 12)!;
  const advances = new Map<number, number>();
  for (let i = 0, at = groups + 16; i < font.readUInt32BE(groups + 12); i++, at += 12) {
    const [first, last, firstGlyph] = [0, 4, 8].map((offset) => font.readUInt32BE(at + offset)) as [
      number,
      number,
      number,
    ];
    for (let code = first; code <= last; code++) {
      const glyph = Math.min(firstGlyph + code - first, metrics - 1);
      advances.set(code, font.readUInt16BE(hmtx + 4 * glyph) / unitsPerEm);
    }
  }
  return advances;
}

const advancesByWeight = new Map<boolean, Map<number, number>>();

/** In pixels, and the same on every machine. A character that the font lacks, as in Chinese, counts as a square. */
export function textWidth(text: string, size: number, bold = false): number {
  if (!advancesByWeight.has(bold)) advancesByWeight.set(bold, readAdvances(fontFile(bold)));
  const advances = advancesByWeight.get(bold)!;
  let ems = 0;
  for (const character of text) ems += advances.get(character.codePointAt(0)!) ?? 1;
  return ems * size;
}
