// The sections that `report` writes when a config gives it results in place of sections.

import { combineOrigins } from "../../src/engine/origin.ts";
import {
  keyed,
  type MissingInput,
  optional,
  type Slots,
  type Stage,
  type StageContext,
} from "../../src/engine/stage.ts";
import { adviceSection } from "../advice/section/advice.ts";
import { adviceBrief } from "../advice/section/brief.ts";
import { sensitivitySection } from "../advice/section/sensitivities.ts";
import { catchSection } from "../catches/section/regressions.ts";
import { closedModelSection } from "../closed-model/section/closed-model.ts";
import { closureSection } from "../closures/section/closures.ts";
import { eggHarvestSection } from "../eggs/section/egg-harvests.ts";
import { oilingSection } from "../eggs/section/oiling.ts";
import * as kinds from "../kinds.ts";
import { metapopulationSection } from "../metapopulation/section/metapopulation.ts";
import { moultSection } from "../moult/section/moult.ts";
import { thesisDiagnosticSection } from "../population/section/diagnostics.ts";
import { thesisModelSection } from "../population/section/model.ts";
import { thesisPosteriorSection } from "../population/section/posterior.ts";
import { harvestRuleSection } from "../projections/section/harvest-rules.ts";
import { thesisProjectionSection } from "../projections/section/projections.ts";
import { reproductionSection } from "../reproduction/section/reproduction.ts";
import { surveySection } from "../surveys/section/fish.ts";
import { tagSection } from "../tags/section/tags.ts";
import type { Contents, Placed } from "./assemble.ts";
import type { WrittenSection } from "./written-section.ts";

type SectionStage = Pick<Stage<Slots, unknown, WrittenSection>, "definition">;

const main = [
  adviceSection,
  moultSection,
  tagSection,
  surveySection,
  catchSection,
  closureSection,
  thesisModelSection,
  thesisPosteriorSection,
  thesisDiagnosticSection,
  harvestRuleSection,
  thesisProjectionSection,
  sensitivitySection,
];
const earlier = [closedModelSection, metapopulationSection, eggHarvestSection, oilingSection];

export const resultInputs = {
  totals: optional(kinds.moultTotals),
  series: optional(kinds.moultSeries),
  histories: optional(kinds.tagHistories),
  tagSurvival: optional(kinds.tagSurvival),
  indices: optional(kinds.biomassIndices),
  glms: optional(kinds.glms),
  fits: optional(keyed(kinds.populationFit)),
  posteriors: optional(keyed(kinds.posterior)),
  retrospective: optional(kinds.retrospective),
  jitter: optional(kinds.jitter),
  profiles: optional(kinds.profiles),
  residuals: optional(kinds.residuals),
  tagFit: optional(kinds.tagFit),
  survivalGlms: optional(kinds.survivalGlms),
  power: optional(kinds.closurePower),
  closures: optional(kinds.closureEffects),
  futures: optional(kinds.sardineFutures),
  projections: optional(kinds.projections),
  sensitivities: optional(kinds.sensitivities),
  advice: optional(kinds.advice),
  closedModels: optional(keyed(kinds.closedPosterior)),
  metapopulation: optional(kinds.metapopulation),
  parameterSets: optional(kinds.parameterSets),
  eggHarvests: optional(kinds.eggHarvests),
  reconstruction: optional(kinds.reconstruction),
  oiling: optional(kinds.oiling),
  reproduction: optional(kinds.reproduction),
};

/** Writes a section within the report's own stage, from those of the report's inputs that have the names of its own. */
async function write(
  { definition }: SectionStage,
  context: StageContext<Slots, unknown>,
  stage: string,
): Promise<Placed[]> {
  const slots = Object.entries(definition.inputs);
  if (!("run" in definition) || slots.some(([name, slot]) => !slot.optional && context.inputs[name] === undefined))
    return [];
  const { value } = await definition.run({
    ...context,
    settings: definition.settings?.parse(definition === adviceSection.definition ? { afterBrief: true } : {}),
    origin: combineOrigins(slots.map(([name]) => context.originOf(name))),
    missing: context.missing?.filter(({ slot }: MissingInput) => slot in definition.inputs),
  });
  return [{ name: definition.name!, stage, section: value as WrittenSection }];
}

/** The standard sections, followed by any that the config gives. */
export async function withStandardSections(given: Contents, context: StageContext<Slots, unknown>): Promise<Contents> {
  const stage = given.outline.at(-1)?.name ?? "report";
  const written = async (sections: readonly SectionStage[]): Promise<Placed[]> =>
    (await Promise.all(sections.map((section) => write(section, context, stage)))).flat();
  const [brief] = await written([adviceBrief]);
  const comparison = await written([reproductionSection]);
  // A brief of the config's own comes first, and a study that does not project needs none.
  const advises =
    [context.inputs.projections, context.inputs.advice].some((it) => it !== undefined) ||
    brief!.section.missing.length > 0;
  const own = advises ? [brief!] : [];
  return {
    ...given,
    brief: given.brief ?? own[0],
    sections: [...(given.brief ? own : []), ...(await written(main)), ...given.sections],
    appendices: [
      { title: "The earlier papers", sections: await written(earlier) },
      ...comparison.map((it) => ({ title: it.section.title, sections: [it] })),
      ...given.appendices,
    ],
  };
}
