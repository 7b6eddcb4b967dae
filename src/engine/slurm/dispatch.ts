import { randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { messageOf } from "../errors.ts";
import type { TaskGroup, TaskResult } from "../execute/task.ts";
import { pause } from "../pause.ts";
import type { Resources } from "../stage.ts";
import { namesIn } from "../store/files.ts";
import { objectsOf, Store } from "../store/store.ts";
import { Allowance } from "./allowance.ts";
import { batchSize, inGroups, knownBatchSize, WORTHWHILE_SECONDS } from "./batching.ts";
import {
  type ArrayId,
  cancel,
  cancelByName,
  chosenClusters,
  hasEnded,
  onCluster,
  type QueueEntry,
  queue,
} from "./commands.ts";
import { logPath, readCluster, readJob, readOutcomes, writeCluster, writeJob } from "./job-files.ts";
import { isOverLimit, type Patience, queueWhenAnswered, submitOnce } from "./submission.ts";
import { counted, fateOf, pendingNews, queueState } from "./wording.ts";

export interface Cluster {
  /** Holds a folder for each array, which has the array's name. */
  jobsFolder: string;
  command: readonly string[];
  mostAtOnce: number | undefined;
  arrayLimit: number;
}

interface Job extends ArrayId {
  name: string;
  index: number;
  id: string;
  /** From a task's place in the job to its index in the group, for those that have no result yet. */
  waiting: Map<number, number>;
  runningSince?: number;
  endedAt?: number;
  /** How Slurm said that it ended, which it soon forgets. */
  ending?: QueueEntry;
}

/** NFS clients cache a folder for up to a minute, so a job's files may be seen that long after it has ended. */
const FILE_DELAY_SECONDS = 70;
/** If this many trials fail, the fault is likely to be general, and thousands of jobs would only repeat it. */
const MOST_TRIALS = 3;
const MOST_DEATHS_TOLD = 5;
const now = (): number => performance.now() / 1000;

/** Sees one group of tasks through the queue. A task has succeeded only if its record is in the store, and intact. */
export class Dispatch {
  readonly #store: Store;
  readonly #resources: Resources;
  readonly #unsent: Set<number>;
  readonly #told = new Set<string>();
  /** The arrays whose folders are to go at the end. One whose job died is left, for its log. */
  readonly #finishedWith = new Set<string>();
  readonly #allowance = new Allowance();
  readonly #patience: Patience;
  #jobs: Job[] = [];
  /** The name of an array that may be in the queue, though its id is not known. */
  #inDoubt: string | undefined;
  #slowest: number | undefined;
  #trials = 0;
  #deaths = 0;
  #state = "";

  constructor(
    readonly group: TaskGroup,
    readonly cluster: Cluster,
  ) {
    this.#store = new Store(group.tasks[0]!.store);
    this.#patience = { signal: group.signal, tell: (news) => this.#tell(news) };
    this.#resources = group.resources ?? {};
    this.#unsent = new Set(group.tasks.keys());
  }

  async run(): Promise<void> {
    const began = now();
    try {
      await this.#adoptEarlierJobs();
      while (this.#unsent.size > 0 || this.#jobs.length > 0) {
        await this.#sendMore();
        // Short jobs are noticed soon, and long ones do not pester the controller.
        const seconds = Math.min(5, Math.max(0.25, (now() - began) / 20));
        await setTimeout(1000 * seconds, undefined, { signal: this.group.signal });
        if (this.#jobs.length > 0) await this.#look();
      }
    } catch (error) {
      await this.#cancelAll();
      throw error;
    }
    this.group.onEvent({ type: "queue", state: "" });
    try {
      for (const name of this.#finishedWith) rmSync(this.#folder(name), { recursive: true, force: true });
    } catch {
      // NFS keeps a folder while a job that is ending has its log open. The next run or gc removes it.
    }
  }

  async #cancelAll(): Promise<void> {
    const arrays = [...new Set(this.#jobs.map(({ array }) => array))];
    try {
      await cancel(this.#jobs.map(({ array, cluster }) => ({ id: array, cluster })));
      if (arrays.length > 0) this.#tell(`cancelled ${arrays.join(", ")}`);
      if (this.#inDoubt) await cancelByName(this.#inDoubt);
    } catch (refusal) {
      const which = arrays.length > 0 ? [...onCluster(this.#jobs[0]!.cluster), ...arrays] : [`--name=${this.#inDoubt}`];
      this.#tell(`${messageOf(refusal)}. Cancel the jobs yourself: scancel ${which.join(" ")}`);
    }
  }

  /** A run that was killed leaves its jobs going. Those that are doing this very work are kept; the rest are cancelled. */
  async #adoptEarlierJobs(): Promise<void> {
    const { stage, tasks, force, signal } = this.group;
    const names = namesIn(this.cluster.jobsFolder).filter((name) => name.startsWith(`${stage}.`));
    if (names.length === 0) return;
    const indexOf = new Map(tasks.map((task, i) => [task.recordAs!.key, i]));
    const unwanted: QueueEntry[] = [];
    const clusters = names.flatMap((name) => readCluster(this.#folder(name)) ?? chosenClusters());
    const live = (await queueWhenAnswered(names, clusters, this.#patience)).filter(
      (entry) => !hasEnded(entry) && entry.state !== "COMPLETING",
    );
    for (const entry of live) {
      const { name, index, id, array, cluster } = entry;
      const job = readJob(this.#folder(name), index);
      const usable = job && !force && isDeepStrictEqual(job.resources, JSON.parse(JSON.stringify(this.#resources)));
      const over = new Set(readOutcomes(this.#folder(name), index).map(({ place }) => place));
      const waiting = new Map<number, number>();
      for (const [place, { recordAs, version }] of usable ? job.tasks.entries() : []) {
        const i = indexOf.get(recordAs!.key) ?? -1;
        if (!over.has(place) && version === tasks[i]?.version && this.#unsent.delete(i)) waiting.set(place, i);
      }
      if (waiting.size > 0) this.#jobs.push({ name, index, id, array, cluster, waiting });
      else unwanted.push(entry);
    }
    await cancel(unwanted);
    for (const name of names) this.#finishedWith.add(name);
    if (this.#jobs.length > 0) this.#tell(`took over ${counted(this.#jobs.length, "job")} of an earlier run`);
    // Some may have finished since the scheduler looked.
    for (const i of force ? [] : this.#unsent) {
      await pause(signal);
      const result = this.#stored(i);
      if (result && this.#unsent.delete(i)) this.group.onResult(i, result);
    }
  }

  async #sendMore(): Promise<void> {
    const { mostAtOnce, arrayLimit } = this.cluster;
    const unsent = [...this.#unsent];
    const size = knownBatchSize(this.group.tasks.length, this.#resources) ?? this.#measuredBatchSize();
    if (size === undefined) return this.#jobs.length > 0 || unsent.length === 0 ? undefined : this.#sendTrial(unsent);
    const batches = inGroups(unsent, size);
    while (batches.length > 0) {
      // Slurm limits each array by itself, so under a limit the next waits until those before it are running out.
      const atOnce = mostAtOnce && mostAtOnce - this.#jobs.length;
      const jobs = Math.min(batches.length, arrayLimit, this.#allowance.room(this.#jobs.length, now()));
      if (jobs === 0 || (atOnce !== undefined && atOnce < mostAtOnce! / 2)) return;
      if (await this.#send(batches.slice(0, jobs), atOnce)) batches.splice(0, jobs);
      else if (!this.#allowance.refused(jobs, this.#jobs.length, now())) return;
    }
  }

  #measuredBatchSize(): number | undefined {
    if (this.#slowest !== undefined) return batchSize(this.#slowest, this.#resources);
    const outlasted = this.#jobs.some(({ runningSince = Infinity }) => now() - runningSince > WORTHWHILE_SECONDS);
    if (outlasted) this.#slowest = WORTHWHILE_SECONDS;
    return outlasted ? 1 : undefined;
  }

  async #sendTrial(unsent: number[]): Promise<void> {
    if (this.#trials < MOST_TRIALS) {
      if (await this.#send([unsent.slice(0, 1)], undefined)) this.#trials++;
      return;
    }
    const failure = { message: `Not submitted, since the first ${MOST_TRIALS} branches all failed.`, badInput: false };
    for (const i of unsent) this.group.onResult(i, { failure });
    this.#unsent.clear();
  }

  /** False if the site's limit on submitted jobs leaves no room for so many. */
  async #send(batches: number[][], mostAtOnce: number | undefined): Promise<boolean> {
    const { stage, tasks, signal } = this.group;
    const name = `${stage}.${randomBytes(4).toString("hex")}`;
    const [folder, resources] = [this.#folder(name), this.#resources];
    for (const [index, batch] of batches.entries()) {
      await pause(signal);
      writeJob(this.#store, folder, index, { resources, tasks: batch.map((i) => tasks[i]!) });
    }
    this.#finishedWith.add(name);
    const submission = { name, folder, jobs: batches.length, mostAtOnce, resources, command: this.cluster.command };
    this.#inDoubt = name;
    const submitted = await submitOnce(submission, this.#patience).catch((error) => {
      signal.throwIfAborted();
      this.#inDoubt = undefined;
      const over = isOverLimit(error);
      // If one job is refused while none of ours is queued, and no reason is named, waiting is unlikely to help.
      if (!over || (over === "perhaps" && batches.length === 1 && this.#jobs.length === 0))
        throw new Error(`Slurm refused its jobs:\n${messageOf(error)}`);
      this.#tell(`at the limit on submitted jobs (${messageOf(error).split("\n")[0]}); the rest follow as jobs end`);
      rmSync(folder, { recursive: true, force: true });
    });
    this.#inDoubt = undefined;
    if (!submitted) return false;
    const { array, cluster } = submitted;
    for (const [index, batch] of batches.entries()) {
      this.#jobs.push({ name, index, id: `${array}_${index}`, array, cluster, waiting: new Map(batch.entries()) });
      for (const i of batch) this.#unsent.delete(i);
    }
    const what = tasks[0]!.work.phase === "branch" ? `${counted(batches.flat().length, "branch")} in ` : "";
    this.#tell(
      `submitted ${what}${counted(batches.length, "job")} as array ${array}${cluster ? ` on ${cluster}` : ""}`,
    );
    if (cluster) writeCluster(this.#store, folder, cluster);
    return true;
  }

  async #look(): Promise<void> {
    const { signal } = this.group;
    const names = [...new Set(this.#jobs.map(({ name }) => name))];
    const clusters = this.#jobs.map(({ cluster }) => cluster);
    // The queue is read before the files, so a job that is seen to have ended has written all that it ever will.
    const entries = await queue(names, clusters, signal).catch((error) => {
      signal.throwIfAborted();
      this.#tell(`the queue cannot be read, and will be asked again: ${messageOf(error)}`);
    });
    // Two clusters may give out the same id, but an array's name is its own.
    const byId = new Map(entries?.map((entry) => [`${entry.name} ${entry.id}`, entry]));
    const entryOf = ({ name, id }: Job): QueueEntry | undefined => byId.get(`${name} ${id}`);
    // An sbatch that timed out may have been acted on only after it was repeated.
    const arrayNamed = new Map(this.#jobs.map(({ name, array }) => [name, array]));
    await cancel(
      entries?.filter((it) => !hasEnded(it) && it.array !== (arrayNamed.get(it.name) ?? it.array)) ?? [],
    ).catch(() => {});
    for (const name of names) namesIn(this.#folder(name));
    for (const job of this.#jobs) {
      await pause(signal);
      const entry = entryOf(job);
      if (entry?.state === "PENDING" && entry.reason !== "None") this.#tell(pendingNews(entry.reason));
      if (entry?.state === "PENDING") continue;
      if (entry?.state === "RUNNING") job.runningSince ??= now();
      this.#collect(job);
      if (entry && !hasEnded(entry)) job.endedAt = job.ending = undefined;
      if (entries && (entry === undefined || hasEnded(entry))) this.#giveUpOn(job, entry);
    }
    this.#jobs = this.#jobs.filter(({ waiting }) => waiting.size > 0);
    this.#state = queueState(this.#jobs.flatMap((job) => entryOf(job) ?? []));
    this.group.onEvent({ type: "queue", state: this.#state });
  }

  #collect({ name, index, waiting }: Job): void {
    for (const { place, seconds, failure } of readOutcomes(this.#folder(name), index)) {
      const i = waiting.get(place);
      const result = i === undefined ? undefined : failure ? { failure } : this.#stored(i);
      if (result === undefined) continue;
      waiting.delete(place);
      // One that failed may have done so early, and says nothing of how long the others take.
      if (!failure) this.#slowest = Math.max(this.#slowest ?? 0, seconds);
      this.group.onEvent({ type: "worked", seconds });
      this.group.onResult(i!, result);
    }
  }

  #giveUpOn(job: Job, entry: QueueEntry | undefined): void {
    job.endedAt ??= now();
    job.ending ??= entry;
    // A job that has left the queue unseen may well have completed.
    const mayYetShow = (job.ending?.state ?? "COMPLETED") === "COMPLETED" && now() - job.endedAt < FILE_DELAY_SECONDS;
    if (job.waiting.size === 0 || mayYetShow) return;
    const message = fateOf(job.id, job.ending, logPath(this.#folder(job.name), job.index));
    if (this.#deaths++ < MOST_DEATHS_TOLD) this.#tell(message);
    this.#finishedWith.delete(job.name);
    for (const i of job.waiting.values()) this.group.onResult(i, { failure: { message, badInput: false } });
    job.waiting.clear();
  }

  #stored(i: number): TaskResult | undefined {
    const store = this.#store;
    const { key } = this.group.tasks[i]!.recordAs!;
    let record = store.find(key);
    if (typeof record === "string") {
      store.refresh(store.recordPath(key));
      const partly = store.peek(key);
      if (typeof partly === "object") for (const digest of objectsOf(partly)) store.refresh(store.objectPath(digest));
      record = store.find(key);
    }
    if (typeof record === "string") return undefined;
    const { value, files, origin, warnings, summary } = record;
    return { product: { value, files, origin, warnings, summary } };
  }

  #tell(news: string): void {
    if (!this.#told.has(news)) this.group.onEvent({ type: "queue", state: this.#state, news });
    this.#told.add(news);
  }

  #folder(name: string): string {
    return join(this.cluster.jobsFolder, name);
  }
}
