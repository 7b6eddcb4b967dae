import type { Reproduction } from "../../../src/ecology/reproduction/compare.ts";
import { figuresIn } from "../../../src/report/blocks.ts";
import { drawChart } from "../../../src/report/draw.ts";
import { columnsOf, figureData } from "../../../src/report/figure-data.ts";
import { renderPage } from "../../../src/report/page.tsx";
import { disagreementSections, reproductionSection } from "./reproduction.ts";

/** The comparison with the papers as a page of its own, and its figure. */
export async function scorecardFiles(reproduction: Reproduction): Promise<Record<string, string>> {
  const sections = [reproductionSection({ reproduction }), ...disagreementSections(reproduction)];
  const { chart } = figuresIn(sections)[0]!;
  const svg = await drawChart(chart);
  const drawings = new Map([
    [chart.id, { svg, csv: figureData(chart, columnsOf(chart)), stages: [], files: "scorecard.svg" }],
  ]);
  return { "index.html": renderPage("Do the published numbers come back?", sections, drawings), "scorecard.svg": svg };
}
