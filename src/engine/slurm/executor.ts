import { randomBytes } from "node:crypto";
import { join } from "node:path";
import type { Executor } from "../execute/task.ts";
import { studyId } from "../store/claims.ts";
import type { StudyFolder } from "../study/folder.ts";
import { largestArray, requireSlurm } from "./commands.ts";
import { dispatch } from "./dispatch.ts";

export interface SlurmOptions {
  folder: StudyFolder;
  /** For what is too small to queue for. */
  local: Executor;
  /** Runs a job. */
  command: readonly string[];
  /** Of one stage's jobs. */
  mostAtOnce: number | undefined;
}

/** Sends out branches, and plain stages that ask for resources. The rest, with `split` and `gather`, runs here. */
export function slurmExecutor({ folder, local, command, mostAtOnce }: SlurmOptions): Executor {
  requireSlurm();
  // Only a run that holds the study's lock knows that the study's earlier jobs have nobody watching them.
  const jobsFolder = join(folder.store, "slurm-jobs", folder.copies ? studyId(folder) : randomBytes(8).toString("hex"));
  let arrayLimit: Promise<number> | undefined;
  return {
    async execute(group) {
      const { phase } = group.tasks[0]!.work;
      if (phase !== "branch" && !(phase === "run" && group.resources)) return local.execute(group);
      arrayLimit ??= largestArray(group.signal);
      return dispatch(group, { jobsFolder, command, mostAtOnce, arrayLimit: await arrayLimit });
    },
  };
}
