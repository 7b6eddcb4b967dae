// What the audit trail needs of the program that calls it.
import type { Library } from "../engine/code/record.ts";
import type { Definition } from "../engine/stage.ts";
import type { StageReport } from "../engine/stage-report.ts";
import type { Placement, StudyFolder } from "../engine/study/folder.ts";
import type { PlannedStage, Study } from "../engine/study/load.ts";
import type { Suppliers } from "../engine/study/suppliers.ts";

/** Stages' code, loaded into this process. */
export interface LoadedCode {
  library: Library;
  definitionOf(stage: PlannedStage): Definition;
  settingsOf(stage: PlannedStage): unknown;
}

export interface Host {
  /** That of the study which the user means. It throws if there is none. */
  folder(): StudyFolder;
  /** The folder that the user works in, which need hold no study. */
  near: string;
  /** Runs the config of that study, or of the one in `root`. */
  open(placement?: Placement & { root?: string; suppliers?: Suppliers }): Promise<Study>;
  /** Brings stages up to date. One that fails is reported, not thrown. */
  run(study: Study, stages: readonly string[]): Promise<StageReport[]>;
  /** This is slow to load, so it is asked for only when it is needed. */
  code(): Promise<LoadedCode>;
  warn(message: string): void;
  /** A line of progress. */
  note(message: string): void;
}
