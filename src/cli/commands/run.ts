import { statusOf } from "../../engine/status.ts";
import { selectStages } from "../../engine/study/load.ts";
import { afterRun } from "../after-run.ts";
import { type CommonOptions, openStudy } from "../open-study.ts";
import { exitStatusOf, forcedAmong, type RunStudyOptions, runStudy } from "../run-study.ts";
import { statusTable } from "../status-table.ts";
import { printJson, printResult } from "../terminal.ts";

export interface RunOptions extends CommonOptions, RunStudyOptions {
  dryRun?: boolean;
}

export async function run(names: string[], options: RunOptions): Promise<void> {
  const study = await openStudy(options);
  if (options.dryRun) {
    const stages = selectStages(study, names);
    const statuses = statusOf(study, stages, forcedAmong(stages, names, options.force));
    const outcome = (state: string): string => (state === "stale" || state === "waiting" ? "skipped" : "cached");
    if (options.json)
      printJson({ dryRun: true, stages: statuses.map((it) => ({ ...it, outcome: outcome(it.state) })) });
    else printResult(statusTable(statuses));
    return;
  }
  const reports = await runStudy(study, names, options);
  await afterRun(study, reports, options);
  process.exitCode ||= exitStatusOf(reports);
}
