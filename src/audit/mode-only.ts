// The thesis's posterior takes minutes, so a bridge leaves it out unless it is asked for.
import { Store } from "../engine/store/store.ts";
import type { PlannedStage, Study } from "../engine/study/load.ts";
import { withAncestors } from "../engine/study/planned.ts";
import { HEADLINES, type Headline, headlinesIn } from "./headlines.ts";
import type { Host } from "./host.ts";
import type { StageSummary } from "./manifest.ts";

const isSlow = ({ code: { source } }: PlannedStage): boolean =>
  "builtIn" in source && source.builtIn === "fitPosterior";

/** The stages with no such posterior among their named inputs. Advice that rested on one then rests on the mode. */
export function withoutPosteriors(stages: readonly PlannedStage[]): PlannedStage[] {
  const copies = new Map<PlannedStage, PlannedStage>();
  for (const stage of stages) {
    const kept = stage.inputs.filter((input) => !("from" in input && input.key !== undefined && isSlow(input.from)));
    copies.set(stage, {
      ...stage,
      inputs: kept.map((input) => ("from" in input ? { ...input, from: copies.get(input.from)! } : input)),
    });
  }
  return [...copies.values()];
}

/** Where lead numbers need no such posterior, the stages that do need one are not worth running at its mode. */
export function quickTargets(
  stages: readonly PlannedStage[],
  targets: readonly string[],
  headlines: readonly Headline[],
): string[] {
  const quick = targets.filter((name) => !withAncestors(stages.filter((it) => it.name === name)).some(isSlow));
  return headlines.some(({ lead, stage }) => lead && quick.includes(stage)) ? quick : [...targets];
}

export const headlineStages = (stages: readonly StageSummary[]): string[] =>
  stages.filter(({ files }) => HEADLINES in files).map(({ name }) => name);

export interface Outcome {
  headlines: Headline[];
  /** The stages that were not in the store. */
  computed: number;
  failure?: string;
}

/** Runs the stages through the store. */
export async function computeHeadlines(study: Study, stages: readonly string[], host: Host): Promise<Outcome> {
  const reports = stages.length > 0 ? await host.run(study, stages) : [];
  const store = new Store(study.folder.store);
  const results = reports.flatMap((report) => {
    const result = "key" in report && stages.includes(report.name) && store.peek(report.key);
    return typeof result === "object" ? [result] : [];
  });
  const failed = reports.find((report) => report.outcome === "failed");
  return {
    headlines: headlinesIn(results, store),
    computed: reports.filter(({ outcome }) => outcome === "ran").length,
    failure: failed && `${failed.name}: ${failed.error}`,
  };
}
