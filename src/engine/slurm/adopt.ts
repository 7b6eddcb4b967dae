import { isDeepStrictEqual } from "node:util";
import { pause } from "../pause.ts";
import { namesIn } from "../store/files.ts";
import { cancel, chosenClusters, hasEnded, type QueueEntry } from "./commands.ts";
import { readCluster, readJob, readOutcomes } from "./job-files.ts";
import type { Ledger } from "./ledger.ts";
import { queueWhenAnswered } from "./submission.ts";
import { counted } from "./wording.ts";

/** A run that was killed leaves its jobs going. Those that are doing this very work are kept; the rest are cancelled. */
export async function adoptEarlierJobs(ledger: Ledger): Promise<void> {
  const { group, unsent } = ledger;
  const { stage, tasks, force, signal } = group;
  const names = namesIn(ledger.cluster.jobsFolder).filter((name) => name.startsWith(`${stage}.`));
  if (names.length === 0) return;
  const indexOf = new Map(tasks.map((task, i) => [task.recordAs!.key, i]));
  // As a job's file would hold them, with nothing undefined.
  const resources: unknown = JSON.parse(JSON.stringify(ledger.resources));
  const unwanted: QueueEntry[] = [];
  const clusters = names.flatMap((name) => readCluster(ledger.folder(name)) ?? chosenClusters());
  const live = (await queueWhenAnswered(names, clusters, ledger)).filter(
    (entry) => !hasEnded(entry) && entry.state !== "COMPLETING",
  );
  for (const entry of live) {
    const { name, index, id, array, cluster } = entry;
    const job = readJob(ledger.folder(name), index);
    const usable = job && !force && isDeepStrictEqual(job.resources, resources);
    const over = new Set(readOutcomes(ledger.folder(name), index).map(({ place }) => place));
    const waiting = new Map<number, number>();
    for (const [place, { recordAs, version }] of usable ? job.tasks.entries() : []) {
      const i = indexOf.get(recordAs!.key) ?? -1;
      if (!over.has(place) && version === tasks[i]?.version && unsent.delete(i)) waiting.set(place, i);
    }
    if (waiting.size > 0) ledger.jobs.push({ name, index, id, array, cluster, waiting });
    else unwanted.push(entry);
  }
  await cancel(unwanted);
  for (const name of names) ledger.finishedWith.add(name);
  if (ledger.jobs.length > 0) ledger.tell(`took over ${counted(ledger.jobs.length, "job")} of an earlier run`);
  // Some may have finished since the scheduler looked.
  for (const i of force ? [] : unsent) {
    await pause(signal);
    const result = ledger.stored(i);
    if (result && unsent.delete(i)) group.onResult(i, result);
  }
}
