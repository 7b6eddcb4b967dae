import { parse, resetSVGDefIds, View } from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import type { Chart } from "./blocks.ts";
import { chartConfig } from "./theme.ts";

export async function drawChart({ id, rows, spec, cautions }: Chart): Promise<string> {
  const title = cautions.length > 0 ? { title: { text: cautions } } : {};
  const complete = { ...spec, ...title, data: { values: rows }, config: chartConfig } as TopLevelSpec;
  resetSVGDefIds();
  const svg = await new View(parse(compile(complete).spec), { renderer: "none" }).toSVG();
  // Ids restart in each figure, and must not collide when several share a page.
  return svg.replace(/(<clipPath id="|clip-path="url\(#)/g, `$1${id}-`);
}
