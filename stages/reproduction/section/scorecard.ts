import type { Reproduction } from "../../../src/ecology/reproduction/compare.ts";
import { drawChart } from "../../../src/report/draw.ts";
import { figureCsv, unpackRows } from "../../../src/report/figure-data.ts";
import { renderPage } from "../../../src/report/page.tsx";
import { comparisonSection, disagreementSections } from "./reproduction.ts";

/** The comparison with the papers as a page of its own, and its figure. */
export async function scorecardFiles(reproduction: Reproduction): Promise<Record<string, string>> {
  const summary = comparisonSection(reproduction);
  const { id, data, spec } = summary.blocks.find((block) => block.type === "figure")!;
  const rows = unpackRows(data);
  const svg = await drawChart({ id, rows, spec, cautions: [] });
  const drawing = { svg, csv: new TextEncoder().encode(figureCsv(rows, [])), stages: [], files: "scorecard.svg" };
  const page = {
    title: "Do the published numbers come back?",
    brief: { ...summary, id: "reproduction", title: "The comparison in brief" },
    sections: disagreementSections(reproduction),
  };
  return { "index.html": renderPage(page, new Map([[id, drawing]])), "scorecard.svg": svg };
}
