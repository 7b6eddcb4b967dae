import { z } from "zod";
import {
  defineBranchingStage,
  keyed,
  type Outline,
  optional,
  type StageContext,
  supplied,
} from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { name } from "../settings.ts";
import type { Assessment, InputName, Labelled, MissingInput, Named, SinceRelease } from "./assessment.ts";

const inputs = {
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
  outline: supplied<Outline>("outline"),
  since: supplied<SinceRelease>("since"),
};

function assessmentOf(context: StageContext<typeof inputs, { title: string }>): Assessment {
  const { inputs: given, settings, originOf, missing = [] } = context;
  type Given = typeof given;
  const labelled = <Input extends InputName>(input: Input): Labelled<NonNullable<Given[Input]>> | undefined => {
    const value = given[input];
    return value == null ? undefined : { value, simulated: originOf(input) === "simulated" };
  };
  const named = <T>(input: InputName, values: Record<string, T> = {}): Named<T>[] =>
    Object.entries(values).map(([name, value]) => ({ name, value, simulated: originOf(input, name) === "simulated" }));
  return {
    title: settings.title,
    outline: given.outline ?? [],
    since: given.since,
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

/** Each figure is a branch. The drawing code is loaded only by the task that needs it. */
export const report = defineBranchingStage({
  name: "report",
  inputs,
  despiteFailures: true,
  settings: z.strictObject({ title: name }),
  output: kinds.filesOnly,
  async split(context) {
    const { chartsOf } = await import("./page-files.ts");
    return { items: chartsOf(assessmentOf(context)).map((item) => ({ key: item.chart.id, item })) };
  },
  branch: async ({ item }) => (await import("../../src/report/figure-files.ts")).figureFiles(item.chart, item.columns),
  async gather(context) {
    const { reportFiles } = await import("./page-files.ts");
    const drawn = new Map(context.branches.map(({ key, value }) => [key, value]));
    const summary = `${drawn.size} figures${context.missing ? ", INCOMPLETE" : ""}`;
    return { value: null, files: reportFiles(assessmentOf(context), drawn), summary };
  },
});
