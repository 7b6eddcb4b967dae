import { stagesInView, statusOf } from "../../engine/status.ts";
import { selectStages } from "../../engine/study/load.ts";
import { type CommonOptions, openStudy } from "../open-study.ts";
import { statusTable } from "../status-table.ts";
import { print } from "../terminal.ts";

export async function status(names: string[], options: CommonOptions & { verbose?: boolean }): Promise<void> {
  const study = await openStudy(options);
  const stages = statusOf(study, names.length > 0 ? selectStages(study, names) : stagesInView(study), new Set());
  print(options, { stages }, () => [statusTable(study, stages, options.verbose)]);
}
