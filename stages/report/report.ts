import { z } from "zod";
import { defineBranchingStage, keyed, optional, type StageContext } from "../../src/engine/stage.ts";
import type { Assessment, Labelled } from "../../src/report/assessment.ts";
import * as kinds from "../kinds.ts";
import { name } from "../settings.ts";

const inputs = {
  totals: optional(kinds.moultTotals),
  series: optional(kinds.moultSeries),
  histories: optional(kinds.tagHistories),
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

function assessmentOf({
  inputs: given,
  settings,
  originOf,
}: StageContext<typeof inputs, { title: string }>): Assessment {
  const label = <T>(value: T | undefined, input: keyof typeof inputs, key?: string): Labelled<T> | undefined =>
    value === undefined ? undefined : { value, simulated: originOf(input, key) === "simulated" };
  return {
    title: settings.title,
    totals: label(given.totals, "totals"),
    series: label(given.series, "series"),
    histories: label(given.histories, "histories"),
    indices: label(given.indices, "indices"),
    glms: label(given.glms, "glms"),
    fits: Object.entries(given.fits ?? {}).map(([name, fit]) => ({ name, ...label(fit, "fits", name)! })),
    posteriors: Object.entries(given.posteriors ?? {}).map(([name, it]) => ({
      name,
      ...label(it, "posteriors", name)!,
    })),
    retrospective: label(given.retrospective, "retrospective"),
    jitter: label(given.jitter, "jitter"),
    profiles: label(given.profiles, "profiles"),
    residuals: label(given.residuals, "residuals"),
    tagFit: label(given.tagFit, "tagFit"),
    survivalGlms: label(given.survivalGlms, "survivalGlms"),
    power: label(given.power, "power"),
    closures: label(given.closures, "closures"),
    futures: label(given.futures, "futures"),
    projections: given.projections ?? [],
    sensitivities: label(given.sensitivities, "sensitivities"),
    advice: given.advice,
    closedModels: Object.entries(given.closedModels ?? {}).map(([name, it]) => ({
      name,
      ...label(it, "closedModels", name)!,
    })),
    metapopulation: label(given.metapopulation, "metapopulation"),
    parameterSets: label(given.parameterSets, "parameterSets"),
    eggHarvests: label(given.eggHarvests, "eggHarvests"),
    reconstruction: label(given.reconstruction, "reconstruction"),
    oiling: label(given.oiling, "oiling"),
    reproduction: given.reproduction,
  };
}

/** Each figure is a branch. The drawing code is loaded only by the task that needs it. */
export const report = defineBranchingStage({
  name: "report",
  inputs,
  settings: z.strictObject({ title: name }),
  output: kinds.filesOnly,
  async split(context) {
    const { chartsOf } = await import("../../src/report/report.ts");
    return { items: chartsOf(assessmentOf(context)).map((chart) => ({ key: chart.id, item: chart })) };
  },
  branch: async ({ item }) => (await import("../../src/report/draw.ts")).drawChart(item),
  async gather(context) {
    const { reportFiles } = await import("../../src/report/report.ts");
    const drawings = new Map(context.branches.map(({ key, value }) => [key, value]));
    return { value: null, files: reportFiles(assessmentOf(context), drawings), summary: `${drawings.size} figures` };
  },
});
