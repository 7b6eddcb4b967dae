import { availableParallelism } from "node:os";
import { localExecutor } from "../../engine/execute/local-executor.ts";
import { runStages, type StageReport } from "../../engine/scheduler.ts";
import { statusOf } from "../../engine/status.ts";
import { selectStages } from "../../engine/study/load.ts";
import { afterRun } from "../after-run.ts";
import { workerFile } from "../install.ts";
import { type CommonOptions, openStudy } from "../open-study.ts";
import { startProgress } from "../progress.ts";
import { statusTable } from "../status-table.ts";
import { exitStatus, printJson, printResult } from "../terminal.ts";

export interface RunOptions extends CommonOptions {
  jobs?: number;
  force?: boolean;
  dryRun?: boolean;
}

export async function run(names: string[], options: RunOptions): Promise<void> {
  const study = await openStudy(options);
  const stages = selectStages(study, names);
  const forced = new Set(stages.filter(({ name }) => options.force && (names.length === 0 || names.includes(name))));

  if (options.dryRun) {
    const statuses = statusOf(study, stages, forced);
    const outcome = (state: string): string => (state === "stale" || state === "waiting" ? "skipped" : "cached");
    if (options.json)
      printJson({ dryRun: true, stages: statuses.map((it) => ({ ...it, outcome: outcome(it.state) })) });
    else printResult(statusTable(statuses));
    return;
  }

  const jobs = options.jobs ?? availableParallelism();
  const executor = localExecutor(workerFile, jobs);
  const progress = await startProgress(stages.map(({ name }) => name));
  let reports: StageReport[];
  try {
    reports = await runStages(study, { stages, forced, jobs, executor, onEvent: progress.onEvent });
  } finally {
    progress.stop();
    await executor.close();
  }
  await afterRun(study, reports, options);

  const failures = reports.filter((report) => report.outcome === "failed");
  if (failures.length > 0) process.exitCode = exitStatus[failures.some((it) => it.badInput) ? "badInput" : "failed"];
}
