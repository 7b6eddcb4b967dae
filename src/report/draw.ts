import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import type { Chart } from "./blocks.ts";
import { CAUTION_SIZE, chartConfig, FIGURE_WIDTH, textWidth } from "./theme.ts";

interface TextMetrics {
  width(item: { fontSize?: number; fontWeight?: unknown }, text: unknown): number;
}

function wrapped(caution: string): string[] {
  const lines: string[] = [];
  for (const word of caution.split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, CAUTION_SIZE, true) < FIGURE_WIDTH - 60) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** Without hidden labels and what only an interactive view needs, and to a hundredth of a pixel. */
function lightened(svg: string): string {
  return svg
    .replace(/<path class="(?:back|fore)ground"[^>]*? d="(?:M0,0h0v0h0Z|M0.5,0.5h0v0h0Z|)"[^>]*\/>/g, "")
    .replace(/<text [^>]* opacity="0">[^<]*<\/text>/g, "")
    .replace(/<\w[^>]*>/g, (tag) =>
      tag.replace(/ (?:class|role|aria-\w+|pointer-events)="[^"]*"/g, "").replace(/(\.\d\d)\d+/g, "$1"),
    );
}

async function drawPlot({ rows, spec, cautions }: Chart): Promise<string> {
  // Vega offers this to programs without a canvas, but its types leave it out.
  const { textMetrics } = vega as unknown as { textMetrics: TextMetrics };
  textMetrics.width = ({ fontSize = 11, fontWeight }, text) => textWidth(String(text), fontSize, fontWeight === "bold");

  const title = cautions.length > 0 ? { title: { text: cautions.flatMap(wrapped) } } : {};
  const compiled = compile({ ...spec, ...title, data: { name: "rows" }, config: chartConfig } as TopLevelSpec).spec;
  // The rows pass the compiler by, which would be slow to hash them. They are copied, since Vega writes on them.
  Object.assign(compiled.data!.find(({ name }) => name === "rows")!, { values: rows.map((row) => ({ ...row })) });
  vega.resetSVGDefIds();
  return lightened(await new vega.View(vega.parse(compiled), { renderer: "none" }).toSVG());
}

async function drawGraph(dot: string): Promise<string> {
  const graphviz = await (await import("@viz-js/viz")).instance();
  return graphviz
    .renderString(dot, { format: "svg_inline" })
    .replace(/<!--.*?-->\s*|<title>.*?<\/title>|(?<=<g) id="[^"]*"/gs, "")
    .replace(/<svg width="(\d+)pt" height="(\d+)pt"/, '<svg xmlns="http://www.w3.org/2000/svg" width="$1" height="$2"');
}

/** The figure as SVG that can stand alone or in a page. */
export async function drawChart(chart: Chart): Promise<string> {
  const { dot } = chart.spec;
  const svg = typeof dot === "string" ? await drawGraph(dot) : await drawPlot(chart);
  return (
    svg
      // Ids restart in each figure, and must not collide when several share a page.
      .replace(/(<clipPath id="|clip-path="url\(#)/g, `$1${chart.id}-`)
      // XML has no way to write a control character.
      .replace(/[^\P{Cc}\n]/gu, " ")
  );
}
