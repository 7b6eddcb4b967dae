// What passes between the scheduler and whatever runs its tasks. It is plain data, and the bulk stays in the store,
// so a task can go to a thread or to another machine alike.
import type { CodeLocation } from "../code/record.ts";
import type { Digest } from "../digest.ts";
import type { InputRecord } from "../fingerprint.ts";
import type { MissingInput, Resources } from "../stage.ts";
import type { Product, ResultRecord } from "../store/store.ts";

export interface StageArguments {
  settings: Digest;
  inputs: ({ slot: string; key?: string } & InputRecord)[];
  missing?: MissingInput[];
}

export type Work =
  | ({ phase: "run" | "split" } & StageArguments)
  | ({ phase: "gather"; branches: { key: string; value: Digest }[] } & StageArguments)
  | { phase: "branch"; key: string; shared: Digest; item: Digest };

export interface Task {
  /** Of the install that planned it. No other may run it, since its built-in stages might differ. */
  version: string;
  store: string;
  /** The id of the stage's code. */
  stage: Digest;
  /** By id: the stage, and each function among its settings. */
  code: Record<string, CodeLocation>;
  seed: string;
  work: Work;
  /** If given, whoever computes the product records it too, so that it counts even if the scheduler has died. */
  recordAs?: Omit<ResultRecord, keyof Product>;
}

export interface Split {
  shared: Digest;
  items: { key: string; item: Digest }[];
  /** All that it wrote, with the bytes of typed arrays. */
  objects: Digest[];
  warnings: string[];
}

export interface Failure {
  message: string;
  badInput: boolean;
  stack?: string;
}

/** A failure is returned, because a thrown error loses its fields on the way out of a thread. */
export type TaskResult = { product: Product } | { split: Split } | { failure: Failure };

export type TaskEvent =
  | { type: "started" }
  /** A task has ended, after this long on a worker. */
  | { type: "worked"; seconds: number }
  /** What a cluster is doing with the tasks. `news` is worth a line of its own. */
  | { type: "queue"; state: string; news?: string };

/** Tasks of one stage, in one phase. */
export interface TaskGroup {
  stage: string;
  tasks: readonly Task[];
  resources: Resources | undefined;
  /** What an earlier run computed, or is still computing, does not count. */
  force: boolean;
  /** Where threads are short, the lowest goes first. */
  rank: number;
  signal: AbortSignal;
  onEvent(event: TaskEvent): void;
  onResult(index: number, result: TaskResult): void;
}

export interface Executor {
  /** Gives each task one result. If the signal aborts, it stops them all and rejects. */
  execute(group: TaskGroup): Promise<void>;
}
