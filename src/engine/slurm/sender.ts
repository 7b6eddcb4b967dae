import { randomBytes } from "node:crypto";
import { rmSync } from "node:fs";
import { messageOf } from "../errors.ts";
import { pause } from "../pause.ts";
import { Allowance } from "./allowance.ts";
import { batchSize, inGroups, knownBatchSize, WORTHWHILE_SECONDS } from "./batching.ts";
import { writeCluster, writeJob } from "./job-files.ts";
import { type Ledger, now } from "./ledger.ts";
import { isOverLimit, submitOnce } from "./submission.ts";
import { counted } from "./wording.ts";

/** If this many trials fail, the fault is likely to be general, and thousands of jobs would only repeat it. */
const MOST_TRIALS = 3;

/** Puts unsent tasks into jobs, and submits as many as there is room for. */
export class Sender {
  readonly #allowance = new Allowance();
  #trials = 0;

  constructor(readonly ledger: Ledger) {}

  async sendMore(): Promise<void> {
    const { ledger } = this;
    const { mostAtOnce, arrayLimit } = ledger.cluster;
    const unsent = [...ledger.unsent];
    const size = knownBatchSize(ledger.group.tasks.length, ledger.resources) ?? this.#measuredBatchSize();
    if (size === undefined) {
      if (ledger.jobs.length === 0 && unsent.length > 0) await this.#sendTrial(unsent);
      return;
    }
    const batches = inGroups(unsent, size);
    while (batches.length > 0) {
      const queued = ledger.jobs.length;
      // Slurm limits each array by itself, so under a limit the next waits until those before it are running out.
      const atOnce = mostAtOnce && mostAtOnce - queued;
      const jobs = Math.min(batches.length, arrayLimit, this.#allowance.room(queued, now()));
      if (jobs === 0 || (atOnce !== undefined && atOnce < mostAtOnce! / 2)) return;
      if (await this.#send(batches.slice(0, jobs), atOnce)) batches.splice(0, jobs);
      else if (!this.#allowance.refused(jobs, queued, now())) return;
    }
  }

  #measuredBatchSize(): number | undefined {
    const { ledger } = this;
    if (ledger.slowest !== undefined) return batchSize(ledger.slowest, ledger.resources);
    const outlasted = ledger.jobs.some(({ runningSince = Infinity }) => now() - runningSince > WORTHWHILE_SECONDS);
    if (outlasted) ledger.slowest = WORTHWHILE_SECONDS;
    return outlasted ? 1 : undefined;
  }

  async #sendTrial(unsent: number[]): Promise<void> {
    if (this.#trials < MOST_TRIALS) {
      if (await this.#send([unsent.slice(0, 1)], undefined)) this.#trials++;
      return;
    }
    const failure = { message: `Not submitted, since the first ${MOST_TRIALS} branches all failed.`, badInput: false };
    for (const i of unsent) this.ledger.group.onResult(i, { failure });
    this.ledger.unsent.clear();
  }

  /** False if the site's limit on submitted jobs leaves no room for so many. */
  async #send(batches: number[][], mostAtOnce: number | undefined): Promise<boolean> {
    const { ledger } = this;
    const { store, resources } = ledger;
    const { stage, tasks, signal } = ledger.group;
    const name = `${stage}.${randomBytes(4).toString("hex")}`;
    const folder = ledger.folder(name);
    for (const [index, batch] of batches.entries()) {
      await pause(signal);
      writeJob(store, folder, index, { resources, tasks: batch.map((i) => tasks[i]!) });
    }
    ledger.finishedWith.add(name);
    const submission = { name, folder, jobs: batches.length, mostAtOnce, resources, command: ledger.cluster.command };
    ledger.inDoubt = name;
    const submitted = await submitOnce(submission, ledger).catch((error) => {
      signal.throwIfAborted();
      ledger.inDoubt = undefined;
      const over = isOverLimit(error);
      // If one job is refused while none of ours is queued, and no reason is named, waiting is unlikely to help.
      if (!over || (over === "perhaps" && batches.length === 1 && ledger.jobs.length === 0))
        throw new Error(`Slurm refused its jobs:\n${messageOf(error)}`);
      ledger.tell(`at the limit on submitted jobs (${messageOf(error).split("\n")[0]}); the rest follow as jobs end`);
      rmSync(folder, { recursive: true, force: true });
    });
    ledger.inDoubt = undefined;
    if (!submitted) return false;
    const { array, cluster } = submitted;
    for (const [index, batch] of batches.entries()) {
      ledger.jobs.push({ name, index, id: `${array}_${index}`, array, cluster, waiting: new Map(batch.entries()) });
      for (const i of batch) ledger.unsent.delete(i);
    }
    const what = tasks[0]!.work.phase === "branch" ? `${counted(batches.flat().length, "branch")} in ` : "";
    const where = cluster ? ` on ${cluster}` : "";
    ledger.tell(`submitted ${what}${counted(batches.length, "job")} as array ${array}${where}`);
    if (cluster) writeCluster(store, folder, cluster);
    return true;
  }
}
