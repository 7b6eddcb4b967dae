import { type Chart, figuresIn, type Section } from "../../src/report/blocks.ts";
import { columnsOf } from "../../src/report/figure-data.ts";
import type { FigureFiles } from "../../src/report/figure-files.ts";
import { renderPage, titledSvg } from "../../src/report/page.tsx";
import { toCsv } from "../../src/tables/write-csv.ts";
import { adviceSection } from "../advice/section/advice.ts";
import { sensitivitySection } from "../advice/section/sensitivities.ts";
import { regressionSection } from "../catches/section/regressions.ts";
import { closedModelSection } from "../closed-model/section/closed-model.ts";
import { closureSection } from "../closures/section/closures.ts";
import { eggHarvestSection } from "../eggs/section/egg-harvests.ts";
import { oilingSection } from "../eggs/section/oiling.ts";
import { metapopulationSection } from "../metapopulation/section/metapopulation.ts";
import { moultSection } from "../moult/section/moult.ts";
import { diagnosticSection } from "../population/section/diagnostics.ts";
import { modelSection } from "../population/section/model.ts";
import { posteriorSection } from "../population/section/posterior.ts";
import { harvestRuleSection } from "../projections/section/harvest-rules.ts";
import { projectionSection } from "../projections/section/projections.ts";
import { reproductionSection } from "../reproduction/section/reproduction.ts";
import { fishSection } from "../surveys/section/fish.ts";
import { tagSection } from "../tags/section/tags.ts";
import type { Assessment } from "./assessment.ts";
import { stagesGiving } from "./lineage.ts";
import { pipelineSection } from "./pipeline.ts";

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
