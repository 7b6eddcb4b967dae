import { availableParallelism } from "node:os";
import { localExecutor } from "../engine/execute/local-executor.ts";
import type { Executor } from "../engine/execute/task.ts";
import { jobFile, workerFile } from "../engine/install.ts";
import { runStages } from "../engine/scheduler.ts";
import type { StageReport } from "../engine/stage-report.ts";
import { type PlannedStage, type Study, selectStages } from "../engine/study/load.ts";
import { catchInterrupts } from "./interrupts.ts";
import { type ProgressOptions, startProgress } from "./progress.ts";
import { type ExitStatus, exitStatus } from "./terminal.ts";

export interface RunStudyOptions {
  jobs?: number;
  /** Computes the named stages, or all if none is named, even if their results are stored. */
  force?: boolean;
  executor?: "local" | "slurm";
  /** Leaves out the lines and warnings of finished stages. The reports still hold them. */
  quiet?: boolean;
  pinned?: ProgressOptions["pinned"];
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
 * error. A stage that fails is reported, not thrown. After Ctrl-C it throws `Interrupted`.
 */
export async function runStudy(
  study: Study,
  names: readonly string[],
  options: RunStudyOptions = {},
): Promise<StageReport[]> {
  const stages = selectStages(study, names);
  const forced = forcedAmong(stages, names, options.force);
  const executor = await executorFor(study, options);
  const progress = await startProgress(
    stages.map(({ name }) => name),
    {
      folder: study.folder,
      threads: options.executor === "slurm" ? undefined : (options.jobs ?? availableParallelism()),
      quiet: options.quiet,
      pinned: options.pinned,
    },
  );
  const { signal, release } = catchInterrupts();
  try {
    const reports = await runStages(study, { stages, forced, executor, signal, onEvent: progress.onEvent });
    if (signal.aborted) throw new Interrupted(reports);
    return reports;
  } finally {
    progress.stop();
    release();
  }
}

/** By number of threads. A command that runs many studies starts its workers once. */
const localExecutors = new Map<number, ReturnType<typeof localExecutor>>();

export function workersFor({ executor, jobs }: RunStudyOptions): ReturnType<typeof localExecutor> {
  const cores = availableParallelism();
  const threads = executor === "slurm" ? Math.min(jobs ?? cores, cores) : (jobs ?? cores);
  if (!localExecutors.has(threads)) localExecutors.set(threads, localExecutor(workerFile, threads));
  return localExecutors.get(threads)!;
}

async function executorFor({ folder }: Study, { executor, jobs }: RunStudyOptions): Promise<Executor> {
  const local = workersFor({ executor, jobs });
  if (executor !== "slurm") return local;
  const { slurmExecutor } = await import("../engine/slurm/executor.ts");
  return slurmExecutor({ folder, local, command: [process.execPath, jobFile], mostAtOnce: jobs });
}

export function exitStatusOf(reports: readonly StageReport[]): ExitStatus {
  const failures = reports.filter((report) => report.outcome === "failed");
  if (failures.length === 0) return exitStatus.fine;
  return failures.some(({ badInput }) => badInput) ? exitStatus.badInput : exitStatus.failed;
}
