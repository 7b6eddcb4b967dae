// What a report lacks, and why.
import { groupBy } from "../../../src/ecology/group-by.ts";
import { type Block, paragraph } from "../../../src/report/blocks.ts";
import type { Assessment, InputName } from "../../report/assessment.ts";
import { inWords, quoted } from "../../report/wording.ts";

const subjects: Record<InputName, string> = {
  advice: "the headline advice",
  totals: "moult totals",
  series: "the moult series",
  histories: "tag histories",
  tagSurvival: "survival from the tags alone",
  indices: "biomass indices",
  glms: "regressions on local catches",
  survivalGlms: "regressions on modelled survival",
  power: "the power of a closure experiment",
  closures: "closure effects",
  fits: "population fits",
  posteriors: "posteriors",
  residuals: "residuals",
  retrospective: "the retrospective analysis",
  jitter: "jittered starts",
  profiles: "likelihood profiles",
  tagFit: "the fit to each cohort of tags",
  futures: "sardine futures",
  projections: "projections",
  sensitivities: "sensitivities",
  closedModels: "the closed model of 2010",
  metapopulation: "the linked colonies of 2007",
  parameterSets: "the parameter sets of 1999",
  eggHarvests: "egg harvests",
  reconstruction: "the reconstruction of a harvested colony",
  oiling: "oiling scenarios",
  reproduction: "the comparison with the published numbers",
};

/** Of a keyed input, the entry is named. */
const subjectOf = ({ slot, key }: Assessment["missing"][number]): string =>
  key === undefined
    ? subjects[slot]
    : `${quoted(key)} among the ${slot === "closedModels" ? "closed models" : subjects[slot]}`;

export function failureNotices({ missing }: Assessment): Block[] {
  const order = Object.keys(subjects);
  const listed = missing.toSorted((a, b) => order.indexOf(a.slot) - order.indexOf(b.slot));
  return groupBy(listed, ({ blockedBy }) => blockedBy).map((same) => {
    const { blockedBy } = same[0]!;
    const failed = `${blockedBy.length > 1 ? "stages" : "stage"} ${inWords(blockedBy)}`;
    return {
      type: "notice",
      text: [
        `This report is incomplete. The ${failed} failed, so it lacks ${inWords(same.map(subjectOf))}. `,
        { code: `demersus run ${blockedBy.join(" ")}` },
        " shows why.",
      ],
    };
  });
}

export function omissions(assessment: Assessment): Block[] {
  const absent = (Object.keys(subjects) as InputName[]).filter(
    (slot) => [assessment[slot] ?? []].flat().length === 0 && !assessment.missing.some((it) => it.slot === slot),
  );
  if (absent.length === 0) return [];
  return [
    paragraph(
      `The study's config connects no stage to this report for: ${absent.map((slot) => subjects[slot]).join("; ")}.`,
    ),
  ];
}
