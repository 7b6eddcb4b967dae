import type { Step } from "../stage.ts";

export interface StudyDefinition {
  /** Every random stream derives from this and the name of its stage. */
  seed: number;
  /** What a plain `run` brings up to date, with all that these depend on. */
  stages: Step[];
  /** Stages that run only when they are named. */
  onRequest?: Step[];
}

/** The default export of `pipeline.config.ts`. */
export function defineStudy(study: StudyDefinition): StudyDefinition {
  return study;
}
