import { availableParallelism } from "node:os";
import { localExecutor } from "../engine/execute/local-executor.ts";
import { runStages, type StageReport } from "../engine/scheduler.ts";
import { type PlannedStage, type Study, selectStages } from "../engine/study/load.ts";
import { workerFile } from "./install.ts";
import { startProgress } from "./progress.ts";
import { type ExitStatus, exitStatus } from "./terminal.ts";

export interface RunStudyOptions {
  jobs?: number;
  /** Computes the named stages, or all if none is named, even if their results are stored. */
  force?: boolean;
  executor?: "local" | "slurm";
  /** Leaves out the lines and warnings of finished stages. The reports still hold them. */
  quiet?: boolean;
}

/** Ctrl-C stopped a run. The stages that it cut short are reported as skipped. */
export class Interrupted extends Error {
  constructor(readonly reports: StageReport[]) {
    super("Interrupted. What had finished is kept.");
  }
}

export function forcedAmong(
  stages: readonly PlannedStage[],
  names: readonly string[],
  force = false,
): Set<PlannedStage> {
  return new Set(stages.filter(({ name }) => force && (names.length === 0 || names.includes(name))));
}

/**
 * Brings the named stages, or the default ones, up to date with all that they need, showing progress on standard
 * error. A stage that fails is reported, not thrown.
 */
export async function runStudy(
  study: Study,
  names: readonly string[],
  options: RunStudyOptions = {},
): Promise<StageReport[]> {
  const stages = selectStages(study, names);
  const forced = forcedAmong(stages, names, options.force);
  const jobs = options.jobs ?? availableParallelism();
  const executor = localExecutor(workerFile, jobs);
  const progress = await startProgress(
    stages.map(({ name }) => name),
    options.quiet,
  );
  try {
    return await runStages(study, { stages, forced, jobs, executor, onEvent: progress.onEvent });
  } finally {
    progress.stop();
    await executor.close();
  }
}

export function exitStatusOf(reports: readonly StageReport[]): ExitStatus {
  const failures = reports.filter((report) => report.outcome === "failed");
  if (failures.length === 0) return exitStatus.fine;
  return failures.some(({ badInput }) => badInput) ? exitStatus.badInput : exitStatus.failed;
}
