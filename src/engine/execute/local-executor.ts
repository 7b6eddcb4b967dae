import pLimit from "p-limit";
import type { Piscina } from "piscina";
import { errorCode, messageOf } from "../errors.ts";
import type { Executor, Task, TaskResult } from "./task.ts";
import { optimiseLater } from "./tiering.ts";
import { Turns } from "./turns.ts";

type Pool = Piscina<Task, TaskResult>;

function crash(error: unknown): TaskResult {
  const message =
    errorCode(error) === "ERR_WORKER_OUT_OF_MEMORY"
      ? "It ran out of memory. To allow more, set NODE_OPTIONS=--max-old-space-size=MEGABYTES."
      : `Its worker thread stopped: ${messageOf(error)}`;
  return { failure: { message, badInput: false } };
}

/**
 * Runs tasks on worker threads. `workerFile` exports a function that calls `performTask`. No thread starts unneeded,
 * and idle ones stay warm without keeping the process alive.
 */
export function localExecutor(workerFile: string, threads: number): Executor & { warm(): void } {
  const turns = new Turns(threads);
  const watched = new WeakSet<AbortSignal>();
  let pool: Promise<Pool> | undefined;
  const start = async (minThreads = 0): Promise<Pool> => {
    const [{ Piscina }] = await Promise.all([import("piscina"), optimiseLater()]);
    const started = new Piscina({ filename: workerFile, minThreads, maxThreads: threads, idleTimeout: Infinity });
    // A thread that dies between tasks has cost nothing, and the pool replaces it.
    return started.on("error", () => {});
  };
  const stop = (): void => {
    void pool?.then((started) => started.destroy());
    pool = undefined;
  };

  return {
    /** Starts a thread before there is a task for it. */
    warm() {
      pool ??= start(1);
    },
    async execute({ tasks, rank, signal, onEvent, onResult }) {
      if (!watched.has(signal)) signal.addEventListener("abort", stop);
      watched.add(signal);
      const perform = async (task: Task, index: number): Promise<void> => {
        if (signal.aborted) return;
        onEvent({ type: "started" });
        pool ??= start();
        const started = await pool;
        if (signal.aborted) return;
        const since = performance.now();
        const result = await started.run(task).catch(crash);
        if (signal.aborted) return;
        onEvent({ type: "worked", seconds: (performance.now() - since) / 1000 });
        onResult(index, result);
      };
      // A stage may have thousands of branches, of which only as many as could run need wait for a turn.
      await pLimit(threads).map(tasks, (task, index) =>
        signal.aborted ? undefined : turns.take(rank, () => perform(task, index)),
      );
      signal.throwIfAborted();
    },
  };
}
