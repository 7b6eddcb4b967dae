import { existsSync } from "node:fs";
import type { StageReport } from "../../engine/stage-report.ts";
import { statusOf } from "../../engine/status.ts";
import { type Study, selectStages } from "../../engine/study/load.ts";
import { type CommonOptions, openStudy, studyFolder } from "../open-study.ts";
import { runDisplay } from "../run-display.ts";
import { exitStatusOf, forcedAmong, Interrupted, type RunStudyOptions, runStudy, workersFor } from "../run-study.ts";
import { statusTable } from "../status-table.ts";
import { printJson, printResult } from "../terminal.ts";

export interface RunOptions extends CommonOptions, RunStudyOptions {
  dryRun?: boolean;
  watch?: boolean;
  verbose?: boolean;
}

export async function run(names: string[], options: RunOptions): Promise<void> {
  if (options.watch)
    return (await import("../watch.ts")).watch(options, (study, first) =>
      runOnce(study, names, { ...options, force: first && options.force }),
    );
  // With no store there is sure to be work, so a worker can load while the config does.
  if (!options.dryRun && !existsSync(studyFolder(options).store)) workersFor(options).warm();
  const study = await openStudy(options);
  return options.dryRun ? dryRun(study, names, options) : runOnce(study, names, options);
}

async function runOnce(study: Study, names: string[], options: RunOptions): Promise<void> {
  const { during, after } = runDisplay(study, options);
  let reports: StageReport[];
  try {
    reports = await runStudy(study, names, { ...options, ...during });
  } catch (error) {
    if (error instanceof Interrupted) await after(error.reports);
    throw error;
  }
  await after(reports);
  process.exitCode ||= exitStatusOf(reports);
}

function dryRun(study: Study, names: string[], options: RunOptions): void {
  const stages = selectStages(study, names);
  const statuses = statusOf(study, stages, forcedAmong(stages, names, options.force));
  const outcome = (state: string): string => (state === "stale" || state === "waiting" ? "skipped" : "cached");
  if (options.json) printJson({ dryRun: true, stages: statuses.map((it) => ({ ...it, outcome: outcome(it.state) })) });
  else printResult(statusTable(study, statuses, options.verbose));
}
