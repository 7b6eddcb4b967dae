// Vega writes SVG for an interactive view. A report holds dozens of figures, so all that a still picture can do without is cut.
import { FIGURE_FONT } from "./theme.ts";

/** Those that an element inherits from its group. */
const INHERITED = / (?:fill|stroke|stroke-width|stroke-dasharray|font-size|font-weight|text-anchor)="[^"]*"/g;
const LEAF = /<(?:path|line) [^>]*\/>|<text [^>]*>[^<]*<\/text>/g;
const GROUP_OF_LEAVES = new RegExp(`<g>((?:${LEAF.source})+)</g>`, "g");

/** The attributes that all of a group's elements share are written once, on the group. */
function withSharedLook(_group: string, content: string): string {
  const leaves = content.match(LEAF)!;
  if (leaves.length === 1) return content;
  const tags = leaves.map((leaf) => leaf.slice(0, leaf.indexOf(">")));
  const shared: string[] =
    tags[0]!.match(INHERITED)?.filter((attribute) => tags.every((tag) => tag.includes(attribute))) ?? [];
  const own = tags.map(
    (tag, i) => tag.replace(INHERITED, (it) => (shared.includes(it) ? "" : it)) + leaves[i]!.slice(tag.length),
  );
  return `<g${shared.join("")}>${own.join("")}</g>`;
}

/** Without groups that have no attributes, or nothing in them. */
function ungrouped(svg: string): string {
  const kept: boolean[] = [];
  return svg
    .replace(/<g(?: [^>]*)?\/>|<g(?: [^>]*)?>|<\/g>/g, (tag) => {
      if (tag.endsWith("/>")) return "";
      if (tag === "</g>") return kept.pop() ? tag : "";
      kept.push(tag !== "<g>");
      return tag === "<g>" ? "" : tag;
    })
    .replace(/<g [^>]*><\/g>/g, "");
}

/** Without hidden labels, to a hundredth of a pixel, and naming the font once. */
export function withoutExtras(svg: string): string {
  return svg
    .replace(/<path class="(?:back|fore)ground"[^>]*? d="(?:M0,0h0v0h0Z|M0.5,0.5h0v0h0Z|)"[^>]*\/>/g, "")
    .replace(/<path class="(?:back|fore)ground" aria-hidden="true" d="[^"]*"\/>/g, "")
    .replace(/<text [^>]* opacity="0">[^<]*<\/text>/g, "")
    .replace(/<\w[^>]*>/g, (tag) =>
      tag
        .replace(/ (?:class|role|aria-\w+|pointer-events)="[^"]*"| opacity="1"| transform="translate\(0,0\)"/g, "")
        .replace(/(\.\d\d)\d+/g, "$1")
        .replace(` font-family="${FIGURE_FONT}"`, ""),
    )
    .replace("<svg ", `<svg font-family="${FIGURE_FONT}" `);
}

export const regrouped = (svg: string): string => ungrouped(svg.replace(GROUP_OF_LEAVES, withSharedLook));
