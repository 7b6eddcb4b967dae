import type { Reproduction } from "../ecology/reproduction/compare.ts";
import { drawChart } from "./draw.ts";
import { renderPage } from "./page.tsx";
import { disagreementSections, reproductionSection } from "./sections/reproduction.ts";

/** The comparison with the papers as a page of its own, and its figure. */
export async function scorecardFiles(reproduction: Reproduction): Promise<Record<string, string>> {
  const sections = [reproductionSection({ reproduction }), ...disagreementSections(reproduction)];
  const { chart } = sections[0]!.blocks.find((block) => block.type === "figure")!;
  const svg = await drawChart(chart);
  return {
    "index.html": renderPage("Do the published numbers come back?", sections, new Map([[chart.id, svg]])),
    "scorecard.svg": svg,
  };
}
