import { keyed, optional, type StageContext } from "../../src/engine/stage.ts";
import { adviceSection } from "../advice/section/advice.ts";
import { sensitivitySection } from "../advice/section/sensitivities.ts";
import { regressionSection } from "../catches/section/regressions.ts";
import { closedModelSection } from "../closed-model/section/closed-model.ts";
import { closureSection } from "../closures/section/closures.ts";
import { eggHarvestSection } from "../eggs/section/egg-harvests.ts";
import { oilingSection } from "../eggs/section/oiling.ts";
import * as kinds from "../kinds.ts";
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
import type { Placed } from "./assemble.ts";
import type { Assessment, InputName, Labelled, MissingInput, Named } from "./assessment.ts";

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

function assessmentOf(context: StageContext<typeof resultInputs, unknown>): Assessment {
  const { inputs: given, originOf, missing = [] } = context;
  type Given = typeof given;
  const labelled = <Input extends InputName>(input: Input): Labelled<NonNullable<Given[Input]>> | undefined => {
    const value = given[input];
    return value == null ? undefined : { value, simulated: originOf(input) === "simulated" };
  };
  const named = <T>(input: InputName, values: Record<string, T> = {}): Named<T>[] =>
    Object.entries(values).map(([name, value]) => ({ name, value, simulated: originOf(input, name) === "simulated" }));
  return {
    missing: missing as readonly MissingInput[],
    totals: labelled("totals"),
    series: labelled("series"),
    histories: labelled("histories"),
    tagSurvival: labelled("tagSurvival"),
    indices: labelled("indices"),
    glms: labelled("glms"),
    retrospective: labelled("retrospective"),
    jitter: labelled("jitter"),
    profiles: labelled("profiles"),
    residuals: labelled("residuals"),
    tagFit: labelled("tagFit"),
    survivalGlms: labelled("survivalGlms"),
    power: labelled("power"),
    closures: labelled("closures"),
    futures: labelled("futures"),
    sensitivities: labelled("sensitivities"),
    metapopulation: labelled("metapopulation"),
    parameterSets: labelled("parameterSets"),
    eggHarvests: labelled("eggHarvests"),
    reconstruction: labelled("reconstruction"),
    oiling: labelled("oiling"),
    fits: named("fits", given.fits),
    posteriors: named("posteriors", given.posteriors),
    closedModels: named("closedModels", given.closedModels),
    // These carry their own origins, row by row.
    projections: given.projections ?? [],
    advice: given.advice,
    reproduction: given.reproduction,
  };
}

export async function standardSections(
  context: StageContext<typeof resultInputs, unknown>,
  stage: string,
): Promise<Placed[]> {
  return [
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
  ].map((write) => {
    const { id: name, ...section } = write(assessmentOf(context));
    const inputs = Object.keys(resultInputs).filter((slot) => slot !== "reproduction");
    return { name, stage, section: { ...section, usualName: name, inputs, missing: [] } };
  });
}
