import { exists, readIfReadable } from "../store/files.ts";
import type { QueueEntry } from "./commands.ts";

const ends: Record<string, string> = {
  CANCELLED: "was cancelled",
  TIMEOUT: "reached its time limit. Raise minutes in the stage's resources, or lower branchesPerJob",
  OUT_OF_MEMORY: "ran out of memory. Raise memoryMb in the stage's resources",
  NODE_FAIL: "lost its node",
  PREEMPTED: "was pre-empted",
  COMPLETED: "ended, but its result cannot be seen from here",
};

/** Why a job left a task undone. `entry` is undefined if Slurm no longer knows the job. */
export function fateOf(id: string, entry: QueueEntry | undefined, log: string): string {
  const reason = entry && entry.reason !== "None" ? `, ${entry.reason}` : "";
  const end = entry ? (ends[entry.state] ?? `failed (${entry.state}${reason})`) : "left the queue without a result";
  if (entry?.state === "FAILED" && !exists(log)) {
    return `Slurm job ${id} ${end}, and left no log. The store must be on a file system that the nodes share.`;
  }
  const lastLine = readIfReadable(log)?.toString().trim().split("\n").at(-1);
  return `Slurm job ${id} ${end}.${lastLine ? ` Its log, ${log}, ends: ${lastLine.slice(0, 300)}` : ""}`;
}

const ORDINARY = /^(Resources|Priority|JobArrayTaskLimit|BeginTime|Reservation)$/;
const HOPELESS = /^(Partition(Config|NodeLimit|TimeLimit)|BadConstraints|Invalid(Account|QOS))$|Max\w+Per(Job|Node)/;

export function pendingNews(reason: string): string {
  if (HOPELESS.test(reason)) {
    return `pending (${reason}): the cluster cannot give what this stage asks. Press Ctrl-C, and change its resources.`;
  }
  return `pending (${reason})${ORDINARY.test(reason) ? "" : '; "man squeue" explains the reason'}`;
}

/** Such as `2 running, 5 pending (Resources)`. */
export function queueState(entries: readonly QueueEntry[]): string {
  const counts = new Map<string, number>();
  for (const { state, reason } of entries) {
    const label = `${state.toLowerCase()}${state === "PENDING" && reason !== "None" ? ` (${reason})` : ""}`;
    counts.set(label, (counts.get(label) ?? 0) + 1);
  }
  return counts.size > 0 ? `jobs: ${[...counts].map(([label, count]) => `${count} ${label}`).join(", ")}` : "";
}

export function counted(count: number, noun: "job" | "branch"): string {
  return `${count} ${count === 1 ? noun : { job: "jobs", branch: "branches" }[noun]}`;
}
