import type { Piscina } from "piscina";
import { messageOf } from "../errors.ts";
import type { Executor, Task, TaskResult } from "./task.ts";

/** Runs tasks on worker threads. `workerFile` exports a function that calls `performTask`. No thread starts unneeded. */
export function localExecutor(workerFile: string, threads: number): Executor {
  let pool: Promise<Piscina<Task, TaskResult>> | undefined;
  const start = async (): Promise<Piscina<Task, TaskResult>> => {
    const { Piscina } = await import("piscina");
    const started = new Piscina({ filename: workerFile, minThreads: 0, maxThreads: threads, idleTimeout: Infinity });
    // A thread that dies between tasks has cost nothing, and the pool replaces it.
    return started.on("error", () => {});
  };
  return {
    async execute(task) {
      pool ??= start();
      try {
        return await (await pool).run(task);
      } catch (error) {
        return { failure: { message: `Its worker thread stopped: ${messageOf(error)}`, badInput: false } };
      }
    },
    async close() {
      await (await pool)?.destroy();
    },
  };
}
