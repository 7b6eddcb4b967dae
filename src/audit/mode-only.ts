import { type RunStudyOptions, runStudy } from "../cli/run-study.ts";
import { Store } from "../engine/store/store.ts";
import type { PlannedStage, Study } from "../engine/study/load.ts";
import { HEADLINES, type Headline, headlinesIn } from "./headlines.ts";
import type { StageSummary } from "./manifest.ts";

const samples = ({ code: { source } }: PlannedStage): boolean =>
  "builtIn" in source && source.builtIn === "fitPosterior";

/** The study with no posterior among any stage's named inputs. Its advice then rests on the mode. */
export function withoutPosteriors(study: Study): Study {
  const copies = new Map<PlannedStage, PlannedStage>();
  for (const stage of study.stages) {
    const kept = stage.inputs.filter((input) => !("from" in input && input.key !== undefined && samples(input.from)));
    copies.set(stage, {
      ...stage,
      inputs: kept.map((input) => ("from" in input ? { ...input, from: copies.get(input.from)! } : input)),
    });
  }
  return {
    ...study,
    stages: [...copies.values()],
    defaultTargets: study.defaultTargets.map((stage) => copies.get(stage)!),
  };
}

export const headlineStages = (stages: readonly StageSummary[]): string[] =>
  stages.filter(({ files }) => HEADLINES in files).map(({ name }) => name);

export interface Outcome {
  headlines: Headline[];
  /** The stages that were not in the store. */
  computed: number;
  failure?: string;
}

/** Runs the stages through the store, without a word on those that finish. */
export async function computeHeadlines(
  study: Study,
  stages: readonly string[],
  options: RunStudyOptions,
): Promise<Outcome> {
  const reports = stages.length > 0 ? await runStudy(study, stages, { jobs: options.jobs, quiet: true }) : [];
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
