import type { Reproduction } from "../ecology/reproduction/compare.ts";
import { figuresIn } from "./blocks.ts";
import { drawChart } from "./draw.ts";
import { columnsOf, figureData } from "./figure-data.ts";
import { renderPage } from "./page.tsx";
import { disagreementSections, reproductionSection } from "./sections/reproduction.ts";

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
