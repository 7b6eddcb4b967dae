import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import type { Chart } from "./blocks.ts";
import { regrouped, withoutExtras } from "./compact-svg.ts";
import { expressionCompilers } from "./expressions.ts";
import { textWidth } from "./font.ts";
import { heldToMeasure, wrappedCautions } from "./svg-text.ts";
import { CAUTION, CAUTION_SIZE, chartConfig, FIGURE_WIDTH } from "./theme.ts";

interface TextMetrics {
  width(item: { fontSize?: number; fontWeight?: unknown }, text: unknown): number;
}

async function drawPlot({ rows, spec, cautions }: Chart): Promise<string> {
  // Vega offers this to programs without a canvas, but its types leave it out.
  const { textMetrics } = vega as unknown as { textMetrics: TextMetrics };
  textMetrics.width = ({ fontSize = 11, fontWeight }, text) => textWidth(String(text), fontSize, fontWeight === "bold");

  const { config, $schema: _, ...description } = spec;
  const sized = "mark" in spec || "layer" in spec ? { width: FIGURE_WIDTH - 160, ...description } : description;
  // A title of the figure's own moves inwards, under the cautions.
  const framed = "title" in spec ? { vconcat: [sized] } : sized;
  const title = { text: wrappedCautions(cautions), color: CAUTION, fontSize: CAUTION_SIZE };
  const compiled = compile({
    ...framed,
    ...(cautions.length > 0 && { title }),
    data: { name: "rows" },
    config: vega.mergeConfig(chartConfig as vega.Config, (config ?? {}) as vega.Config),
  } as TopLevelSpec).spec;
  // The rows pass the compiler by, which would be slow to hash them. They are copied, since Vega writes on them.
  Object.assign(compiled.data!.find(({ name }) => name === "rows")!, { values: rows.map((row) => ({ ...row })) });
  vega.resetSVGDefIds();
  // Vega logs an error, such as that of a bad expression, and draws what it can.
  const errors: unknown[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [error]) => void errors.push(error));
  const svg = await new vega.View(vega.parse(compiled), {
    renderer: "none",
    logger,
    expr: expressionCompilers,
  }).toSVG();
  if (errors.length > 0) throw errors[0];
  return regrouped(heldToMeasure(withoutExtras(svg)));
}

async function drawGraph(dot: string): Promise<string> {
  const graphviz = await (await import("@viz-js/viz")).instance();
  // Graphviz knows the widths of Helvetica, which are within a box's margin of our font's.
  const svg = graphviz
    .renderString(dot, { format: "svg_inline" })
    .replace(/<!--.*?-->\s*|<title>.*?<\/title>|(?<=<g) id="[^"]*"/gs, "")
    .replace(/<svg width="(\d+)pt" height="(\d+)pt"/, '<svg xmlns="http://www.w3.org/2000/svg" width="$1" height="$2"')
    .replace(/ font-family="[^"]*"/g, "");
  return heldToMeasure(withoutExtras(svg));
}

/** The figure as SVG that can stand alone or in a page. */
export async function drawChart(chart: Chart): Promise<string> {
  const { dot } = chart.spec;
  const svg = await (typeof dot === "string" ? drawGraph(dot) : drawPlot(chart)).catch((error) => {
    throw new Error(
      `The figure "${chart.id}" cannot be drawn. Check its spec. ${String(error?.message ?? error).slice(0, 300)}`,
    );
  });
  return (
    svg
      // Ids restart in each figure, and must not collide when several share a page.
      .replace(/(<clipPath id="|clip-path="url\(#)/g, `$1${chart.id}-`)
      // XML has no way to write a control character.
      .replace(/[^\P{Cc}\n]/gu, " ")
  );
}
