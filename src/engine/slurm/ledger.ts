import { join } from "node:path";
import type { TaskGroup, TaskResult } from "../execute/task.ts";
import type { Resources } from "../stage.ts";
import { objectsOf, Store } from "../store/store.ts";
import type { ArrayId, QueueEntry } from "./commands.ts";
import type { Patience } from "./submission.ts";

export interface Cluster {
  /** Holds a folder for each array, which has the array's name. */
  jobsFolder: string;
  command: readonly string[];
  mostAtOnce: number | undefined;
  arrayLimit: number;
}

export interface Job extends ArrayId {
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

/** In seconds. */
export const now = (): number => performance.now() / 1000;

/** Where each task of one group stands: it is unsent, is waiting in one of the jobs, or has been given its result. */
export class Ledger implements Patience {
  readonly store: Store;
  readonly resources: Resources;
  readonly signal: AbortSignal;
  /** By index in the group. */
  readonly unsent: Set<number>;
  /** The arrays whose folders are to go at the end. One whose job died is left, for its log. */
  readonly finishedWith = new Set<string>();
  jobs: Job[] = [];
  /** The name of an array that may be in the queue, though its id is not known. */
  inDoubt: string | undefined;
  /** The most seconds that a task is known to take. */
  slowest: number | undefined;
  readonly #told = new Set<string>();
  #state = "";

  constructor(
    readonly group: TaskGroup,
    readonly cluster: Cluster,
  ) {
    this.store = new Store(group.tasks[0]!.store);
    this.resources = group.resources ?? {};
    this.signal = group.signal;
    this.unsent = new Set(group.tasks.keys());
  }

  /** Each piece of news is told once. */
  readonly tell = (news: string): void => {
    if (!this.#told.has(news)) this.group.onEvent({ type: "queue", state: this.#state, news });
    this.#told.add(news);
  };

  showState(state: string): void {
    this.#state = state;
    this.group.onEvent({ type: "queue", state });
  }

  folder(arrayName: string): string {
    return join(this.cluster.jobsFolder, arrayName);
  }

  /** A task has succeeded only if its record is in the store, and intact. */
  stored(i: number): TaskResult | undefined {
    const { store } = this;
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
}
