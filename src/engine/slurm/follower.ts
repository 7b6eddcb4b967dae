import { messageOf } from "../errors.ts";
import { pause } from "../pause.ts";
import { namesIn } from "../store/files.ts";
import { cancel, hasEnded, type QueueEntry, queue } from "./commands.ts";
import { logPath, readOutcomes } from "./job-files.ts";
import { type Job, type Ledger, now } from "./ledger.ts";
import { fateOf, pendingNews, queueState } from "./wording.ts";

/** NFS clients cache a folder for up to a minute, so a job's files may be seen that long after it has ended. */
const FILE_DELAY_SECONDS = 70;
const MOST_DEATHS_TOLD = 5;

/** Follows submitted jobs, and gives each of their tasks its result or the reason why it has none. */
export class Follower {
  #deaths = 0;

  constructor(readonly ledger: Ledger) {}

  async look(): Promise<void> {
    const { ledger } = this;
    const { jobs, signal } = ledger;
    const names = [...new Set(jobs.map(({ name }) => name))];
    const clusters = jobs.map(({ cluster }) => cluster);
    // The queue is read before the files, so a job that is seen to have ended has written all that it ever will.
    const entries = await queue(names, clusters, signal).catch((error) => {
      signal.throwIfAborted();
      ledger.tell(`the queue cannot be read, and will be asked again: ${messageOf(error)}`);
    });
    // Two clusters may give out the same id, but an array's name is its own.
    const byId = new Map(entries?.map((entry) => [`${entry.name} ${entry.id}`, entry]));
    const entryOf = ({ name, id }: Job): QueueEntry | undefined => byId.get(`${name} ${id}`);
    await this.#cancelTwins(entries ?? []);
    // Listing a folder makes a network file system look again for names that were missing.
    for (const name of names) namesIn(ledger.folder(name));
    for (const job of jobs) {
      await pause(signal);
      const entry = entryOf(job);
      if (entry?.state === "PENDING" && entry.reason !== "None") ledger.tell(pendingNews(entry.reason));
      if (entry?.state === "PENDING") continue;
      if (entry?.state === "RUNNING") job.runningSince ??= now();
      this.#collect(job);
      if (entry && !hasEnded(entry)) job.endedAt = job.ending = undefined;
      if (entries && (entry === undefined || hasEnded(entry))) this.#giveUpOn(job, entry);
    }
    ledger.jobs = jobs.filter(({ waiting }) => waiting.size > 0);
    ledger.showState(queueState(ledger.jobs.flatMap((job) => entryOf(job) ?? [])));
  }

  /** An sbatch that timed out may have been acted on only after it was repeated. */
  async #cancelTwins(entries: readonly QueueEntry[]): Promise<void> {
    const arrayNamed = new Map(this.ledger.jobs.map(({ name, array }) => [name, array]));
    const twins = entries.filter((it) => !hasEnded(it) && it.array !== (arrayNamed.get(it.name) ?? it.array));
    // The next look tries again.
    await cancel(twins).catch(() => {});
  }

  #collect({ name, index, waiting }: Job): void {
    const { ledger } = this;
    for (const { place, seconds, failure } of readOutcomes(ledger.folder(name), index)) {
      const i = waiting.get(place);
      if (i === undefined) continue;
      const result = failure ? { failure } : ledger.stored(i);
      if (result === undefined) continue;
      waiting.delete(place);
      // One that failed may have done so early, and says nothing of how long the others take.
      if (!failure) ledger.slowest = Math.max(ledger.slowest ?? 0, seconds);
      ledger.group.onEvent({ type: "worked", seconds });
      ledger.group.onResult(i, result);
    }
  }

  #giveUpOn(job: Job, entry: QueueEntry | undefined): void {
    const { ledger } = this;
    job.endedAt ??= now();
    job.ending ??= entry;
    // A job that has left the queue unseen may well have completed.
    const mayYetShow = (job.ending?.state ?? "COMPLETED") === "COMPLETED" && now() - job.endedAt < FILE_DELAY_SECONDS;
    if (job.waiting.size === 0 || mayYetShow) return;
    const message = fateOf(job.id, job.ending, logPath(ledger.folder(job.name), job.index));
    if (this.#deaths++ < MOST_DEATHS_TOLD) ledger.tell(message);
    ledger.finishedWith.delete(job.name);
    for (const i of job.waiting.values()) ledger.group.onResult(i, { failure: { message, badInput: false } });
    job.waiting.clear();
  }
}
