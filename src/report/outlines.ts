// resvg opens the font's file again for every letter that it draws, which takes longer than the rest of a picture.
// So it is asked for each letter's outline once, and a plain label is given to it as a path made of those outlines.
import { fontMetrics } from "./font.ts";
import { rasteriser } from "./rasteriser.ts";
import { unescaped } from "./svg-text.ts";

/** Letters that stand side by side unchanged. An accent that is a character of its own is not among them, nor is Arabic. */
const PLAIN_TEXT = /^[ -~¡-¬®-ɏΑ-ω‐-…₀-₉−]*$/;
/** A label with any other attribute, such as a font or a style of its own, is left to resvg. */
const PLAIN_ATTRIBUTE = /^(x|y|transform|fill|font-size|font-weight|text-anchor|xml:space|stroke-miterlimit)$/;
const SHARE_BEFORE_ANCHOR: Record<string, number> = { start: 0, middle: 0.5, end: 1 };

type Attributes = Record<string, string>;

const outlines = new Map<string, string>();

/** In the font's units. Each step is from the point before, so the letter starts wherever the pen is. */
function outlineOf(letter: string, bold: boolean): string {
  const key = `${bold} ${letter}`;
  if (!outlines.has(key)) {
    const look = `font-size="${fontMetrics(bold).unitsPerEm}" font-weight="${bold ? "bold" : "normal"}"`;
    const svg = `<svg xmlns="http://www.w3.org/2000/svg"><text ${look}>&#${letter.codePointAt(0)};</text></svg>`;
    const path = rasteriser(svg)
      .toString()
      .match(/ d="([^"]*)"/)?.[1];
    outlines.set(key, relativePath(path ?? ""));
  }
  return outlines.get(key)!;
}

/** `path` has only absolute moves, lines and curves, with each contour closed. */
function relativePath(path: string): string {
  let [pen, contourStart] = [
    [0, 0],
    [0, 0],
  ];
  return path.replace(/([MLQCZ])([^MLQCZ]*)/g, (_, command: string, numbers: string) => {
    const points = (numbers.match(/\S+/g) ?? []).map((it) => Math.round(2 * Number(it)) / 2);
    const steps = points.map((value, i) => value - pen[i % 2]!);
    pen = command === "Z" ? contourStart : points.slice(-2);
    if (command === "M") contourStart = pen;
    return command.toLowerCase() + steps.join(" ");
  });
}

function labelPath(text: string, look: Attributes): string | undefined {
  const { x = "0", y = "0", transform = "", fill = "black", "text-anchor": anchor = "start" } = look;
  const { "font-weight": weight = "normal", "font-size": fontSize = "" } = look;
  const size = Number(fontSize.replace(/px$/, ""));
  const isPlain = PLAIN_TEXT.test(text) && !/^ | {2}| $/.test(text) && ["normal", "bold"].includes(weight);
  if (!isPlain || !(size > 0) || !(anchor in SHARE_BEFORE_ANCHOR)) return undefined;
  const bold = weight === "bold";
  const { glyphs, advance, kerning, unitsPerEm } = fontMetrics(bold);
  let [path, width, previous] = ["", 0, 0];
  for (const letter of text) {
    const glyph = glyphs.get(letter.codePointAt(0)!);
    if (glyph === undefined) return undefined;
    width += kerning(previous, glyph);
    if (letter !== " ") path += `M${width} 0${outlineOf(letter, bold)}`;
    width += advance(glyph);
    previous = glyph;
  }
  const scale = size / unitsPerEm;
  const left = Number(x) - SHARE_BEFORE_ANCHOR[anchor]! * width * scale;
  return `<path transform="${transform} translate(${left},${y}) scale(${scale})" fill="${fill}" d="${path}"/>`;
}

const attributesOf = (tag: string): Attributes =>
  Object.fromEntries(Array.from(tag.matchAll(/([\w:-]+)="([^"]*)"/g), ([, name, value]) => [name, value]));

/** For SVG that we drew, in which a label's look is on the label itself or on the groups around it. */
export function withOutlinedLabels(svg: string): string {
  const groups: Attributes[] = [{}];
  return svg.replace(/<g\b([^>]*)(?<!\/)>|<\/g>|<text\b([^>]*)>([^<]*)<\/text>/g, (element, group, own, text) => {
    if (element === "</g>") groups.pop();
    else if (group !== undefined) groups.push({ ...groups.at(-1), ...attributesOf(group), transform: "" });
    else {
      const look = { ...groups.at(-1), ...attributesOf(own) };
      if (Object.keys(look).every((name) => PLAIN_ATTRIBUTE.test(name)))
        return labelPath(unescaped(text), look) ?? element;
    }
    return element;
  });
}
