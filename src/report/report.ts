import { toCsv } from "../tables/write-csv.ts";
import type { Assessment } from "./assessment.ts";
import { type Chart, figuresIn, type Section } from "./blocks.ts";
import { columnsOf } from "./figure-data.ts";
import type { FigureFiles } from "./figure-files.ts";
import { stagesGiving } from "./lineage.ts";
import { renderPage, titledSvg } from "./page.tsx";
import { adviceSection } from "./sections/advice.ts";
import { closedModelSection } from "./sections/closed-model.ts";
import { closureSection } from "./sections/closures.ts";
import { diagnosticSection } from "./sections/diagnostics.ts";
import { eggHarvestSection } from "./sections/egg-harvests.ts";
import { fishSection } from "./sections/fish.ts";
import { harvestRuleSection } from "./sections/harvest-rules.ts";
import { metapopulationSection } from "./sections/metapopulation.ts";
import { modelSection } from "./sections/model.ts";
import { moultSection } from "./sections/moult.ts";
import { oilingSection } from "./sections/oiling.ts";
import { pipelineSection } from "./sections/pipeline.ts";
import { posteriorSection } from "./sections/posterior.ts";
import { projectionSection } from "./sections/projections.ts";
import { regressionSection } from "./sections/regressions.ts";
import { reproductionSection } from "./sections/reproduction.ts";
import { sensitivitySection } from "./sections/sensitivities.ts";
import { tagSection } from "./sections/tags.ts";

function sectionsOf(assessment: Assessment): Section[] {
  const results = [
    adviceSection,
    moultSection,
    tagSection,
    fishSection,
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
  ].map((section) => section(assessment));
  return [...results, pipelineSection(assessment, results)].filter(({ blocks }) => blocks.length > 0);
}

export function chartsOf(assessment: Assessment): { chart: Chart; columns: string[] }[] {
  return figuresIn(sectionsOf(assessment)).map(({ chart }) => ({ chart, columns: columnsOf(chart) }));
}

/** The page, each figure with its data, and a list of the figures. `drawn` holds each chart's files, by id. */
export function reportFiles(
  assessment: Assessment,
  drawn: ReadonlyMap<string, FigureFiles>,
): Record<string, string | Uint8Array> {
  const sections = sectionsOf(assessment);
  const figures = figuresIn(sections).map(({ chart, caption, alt, from }, i) => ({
    ...chart,
    ...drawn.get(chart.id)!,
    number: i + 1,
    caption,
    alt,

    stages: stagesGiving(from, assessment),
    files: `figures/${chart.id}.svg, .png, .csv`,
  }));
  const files = figures.flatMap((it) =>
    Object.entries({ svg: titledSvg(it.svg, it.alt), png: it.png, csv: it.csv }).map(([as, content]) => [
      `figures/${it.id}.${as}`,
      content,
    ]),
  );
  return {
    "index.html": renderPage(assessment.title, sections, new Map(figures.map((it) => [it.id, it]))),
    "figures.csv": toCsv(figures, {
      number: (it) => it.number,
      figure: (it) => it.id,
      caption: (it) => it.caption,
      alt: (it) => it.alt,
      stages: (it) => it.stages.join(" "),
      caution: (it) => it.cautions.join("; "),
    }),
    ...Object.fromEntries(files),
  };
}
