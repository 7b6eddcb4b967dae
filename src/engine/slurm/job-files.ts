// An array has a folder in the store. Job N reads N.json there, and adds a line to N.outcomes as each task ends.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import type { Executor, Failure, Task } from "../execute/task.ts";
import type { Resources } from "../stage.ts";
import { readIfReadable, readSealed, seal } from "../store/files.ts";
import type { Store } from "../store/store.ts";

export interface JobFile {
  resources: Resources;
  tasks: Task[];
}

/** The product of a task that succeeded is in its record. */
export interface Outcome {
  /** In the job's list of tasks. */
  place: number;
  seconds: number;
  failure?: Failure;
}

export const logPath = (folder: string, index: number): string => join(folder, `${index}.log`);
const jobPath = (folder: string, index: number): string => join(folder, `${index}.json`);
const outcomesPath = (folder: string, index: number): string => join(folder, `${index}.outcomes`);

export function writeJob(store: Store, folder: string, index: number, job: JobFile): void {
  store.write(jobPath(folder, index), seal(job));
}

export function readJob(folder: string, index: number): JobFile | undefined {
  const job = readSealed<JobFile>(jobPath(folder, index));
  return typeof job === "string" ? undefined : job;
}

/** Notes the cluster that an array went to, for a later run that takes it over. */
export function writeCluster(store: Store, folder: string, cluster: string): void {
  store.write(join(folder, "cluster"), cluster);
}

export const readCluster = (folder: string): string | undefined => readIfReadable(join(folder, "cluster"))?.toString();

export function readOutcomes(folder: string, index: number): Outcome[] {
  const lines = readIfReadable(outcomesPath(folder, index))?.toString().split("\n") ?? [];
  return lines.filter(Boolean).flatMap((line) => {
    try {
      return [JSON.parse(line) as Outcome];
    } catch {
      // It is being written, or its job was killed meanwhile.
      return [];
    }
  });
}

/** What a job does. One that Slurm has put back in the queue goes on from where it was. */
export async function runJob(folder: string, index: number, executor: Executor): Promise<void> {
  const job = readJob(folder, index);
  if (job === undefined) throw new Error(`${jobPath(folder, index)} cannot be read. Does this node see the store?`);
  const done = new Set(readOutcomes(folder, index).map(({ place }) => place));
  const { signal } = new AbortController();
  for (const [place, task] of job.tasks.entries()) {
    if (done.has(place)) continue;
    const outcome: Outcome = { place, seconds: 0 };
    await executor.execute({
      stage: task.recordAs!.fingerprint.stage,
      tasks: [task],
      resources: job.resources,
      force: false,
      rank: 0,
      signal,
      onEvent(event) {
        if (event.type === "worked") outcome.seconds = event.seconds;
      },
      onResult(_, result) {
        if ("failure" in result) outcome.failure = result.failure;
      },
    });
    appendFileSync(outcomesPath(folder, index), `\n${JSON.stringify(outcome)}\n`);
  }
}
