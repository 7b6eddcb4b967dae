import { type CsvValue, toCsv } from "../tables/write-csv.ts";
import type { Assessment } from "./assessment.ts";
import type { Chart, Section } from "./blocks.ts";
import { renderPage } from "./page.tsx";
import { adviceSection } from "./sections/advice.ts";
import { closedModelSection } from "./sections/closed-model.ts";
import { closureSection } from "./sections/closures.ts";
import { diagnosticSection } from "./sections/diagnostics.ts";
import { eggHarvestSection } from "./sections/egg-harvests.ts";
import { fieldDataSection } from "./sections/field-data.ts";
import { harvestRuleSection } from "./sections/harvest-rules.ts";
import { metapopulationSection } from "./sections/metapopulation.ts";
import { modelSection } from "./sections/model.ts";
import { oilingSection } from "./sections/oiling.ts";
import { posteriorSection } from "./sections/posterior.ts";
import { projectionSection } from "./sections/projections.ts";
import { regressionSection } from "./sections/regressions.ts";
import { reproductionSection } from "./sections/reproduction.ts";
import { sensitivitySection } from "./sections/sensitivities.ts";

function sectionsOf(assessment: Assessment): Section[] {
  return [
    adviceSection,
    fieldDataSection,
    regressionSection,
    closureSection,
    modelSection,
    posteriorSection,
    diagnosticSection,
    harvestRuleSection,
    projectionSection,
    sensitivitySection,
    closedModelSection,
    metapopulationSection,
    eggHarvestSection,
    oilingSection,
    reproductionSection,
  ]
    .map((section) => section(assessment))
    .filter(({ blocks }) => blocks.length > 0);
}

function chartsIn(sections: readonly Section[]): Chart[] {
  return sections.flatMap(({ blocks }) => blocks.flatMap((block) => (block.type === "figure" ? [block.chart] : [])));
}

export function chartsOf(assessment: Assessment): Chart[] {
  return chartsIn(sectionsOf(assessment));
}

/** The page, and each figure as SVG with its data. `drawings` holds the SVG of each chart, by id. */
export function reportFiles(assessment: Assessment, drawings: ReadonlyMap<string, string>): Record<string, string> {
  const sections = sectionsOf(assessment);
  const files: Record<string, string> = { "index.html": renderPage(assessment.title, sections, drawings) };
  for (const { id, rows, cautions } of chartsIn(sections)) {
    const names = [...new Set(rows.flatMap(Object.keys))];
    const columns = Object.fromEntries(
      names.map((name) => [name, (row: Chart["rows"][number]): CsvValue => row[name]]),
    );
    files[`figures/${id}.svg`] = drawings.get(id)!;
    files[`figures/${id}.csv`] = toCsv(rows, { ...columns, caution: () => cautions.join("; ") });
  }
  return files;
}
