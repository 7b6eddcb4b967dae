// What passes between the scheduler and whatever runs its tasks. It is plain data, and the bulk stays in the store,
// so a task can go to a thread or to another machine alike.
import type { CodeLocation } from "../code/record.ts";
import type { Digest } from "../digest.ts";
import type { InputRecord } from "../fingerprint.ts";
import type { Product } from "../store/store.ts";

export interface StageArguments {
  settings: Digest;
  inputs: ({ slot: string; key?: string } & InputRecord)[];
}

export type Work =
  | ({ phase: "run" | "split" } & StageArguments)
  | ({ phase: "gather"; branches: { key: string; value: Digest }[] } & StageArguments)
  | { phase: "branch"; key: string; shared: Digest; item: Digest };

export interface Task {
  store: string;
  /** The id of the stage's code. */
  stage: Digest;
  /** By id: the stage, and each function among its settings. */
  code: Record<string, CodeLocation>;
  seed: string;
  work: Work;
}

export interface Split {
  shared: Digest;
  items: { key: string; item: Digest }[];
  warnings: string[];
}

export interface Failure {
  message: string;
  badInput: boolean;
  stack?: string;
}

/** A failure is returned, because a thrown error loses its fields on the way out of a thread. */
export type TaskResult = { product: Product } | { split: Split } | { failure: Failure };

export interface Executor {
  execute(task: Task): Promise<TaskResult>;
  close(): Promise<void>;
}
