import { textWidth } from "./font.ts";
import { CAUTION_SIZE, FIGURE_WIDTH } from "./theme.ts";

/** Shorter labels, such as an axis's numbers, have room to spare in any font. */
const SHORTEST_HELD = 8;

const entities: Record<string, string> = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"' };

export const unescaped = (text: string): string =>
  text.replace(/&(?:#(\d+)|\w+);/g, (it, code) => (code ? String.fromCodePoint(Number(code)) : (entities[it] ?? it)));

/** The cautions as lines that fit across a figure. */
export function wrappedCautions(cautions: readonly string[], width = FIGURE_WIDTH - 60): string[] {
  return cautions.flatMap((caution) => {
    const lines: string[] = [];
    for (const word of caution.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length > 0 && textWidth(longer, CAUTION_SIZE, true) < width) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines;
  });
}

/** A reader's machine may lack our font. Whatever it draws with, each label is told to take the width that was measured. */
export function heldToMeasure(svg: string): string {
  return svg.replace(/<text ([^>]*)>([^<]+)<\/text>/g, (element, attributes: string, escaped: string) => {
    const text = unescaped(escaped);
    const size = Number(attributes.match(/font-size="([\d.]+)/)?.[1]);
    if (text.length < SHORTEST_HELD || !size) return element;
    const width = textWidth(text, size, attributes.includes('font-weight="bold"')).toFixed(1);
    return `<text ${attributes} textLength="${width}" lengthAdjust="spacingAndGlyphs">${escaped}</text>`;
  });
}
