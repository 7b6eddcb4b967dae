import type { Chart } from "./blocks.ts";
import { drawChart } from "./draw.ts";
import { figureData } from "./figure-data.ts";
import { toPng } from "./png.ts";

export interface FigureFiles {
  svg: string;
  png: Uint8Array;
  csv: string;
}

export async function figureFiles(chart: Chart, columns: readonly string[]): Promise<FigureFiles> {
  const svg = await drawChart(chart);
  return { svg, png: toPng(svg), csv: figureData(chart, columns) };
}
