// Gets an array into the queue once, however the controller behaves.
import { setTimeout } from "node:timers/promises";
import { messageOf } from "../errors.ts";
import {
  type ArrayId,
  chosenClusters,
  isPassing,
  type QueueEntry,
  queue,
  type Submission,
  submit,
} from "./commands.ts";

export interface Patience {
  signal: AbortSignal;
  tell(news: string): void;
}

const backOff = (attempt: number, signal: AbortSignal): Promise<void> =>
  setTimeout(Math.min(30_000, 500 * 2 ** attempt), undefined, { signal });

function tellOfSilence(error: unknown, { signal, tell }: Patience): void {
  signal.throwIfAborted();
  if (!isPassing(error)) throw error;
  tell(`the controller does not answer, and will be asked again: ${messageOf(error)}`);
}

/** The queue of each of these clusters, once its controller answers. Undefined stands for the local one. */
export async function queueWhenAnswered(
  names: readonly string[],
  clusters: readonly (string | undefined)[],
  patience: Patience,
): Promise<QueueEntry[]> {
  for (let attempt = 0; ; await backOff(attempt++, patience.signal)) {
    try {
      return await queue(names, clusters, patience.signal);
    } catch (error) {
      tellOfSilence(error, patience);
    }
  }
}

/** An sbatch that timed out has often been heard all the same, so the queue is searched before it is repeated. */
export async function submitOnce(submission: Submission, patience: Patience): Promise<ArrayId> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await submit(submission);
    } catch (error) {
      tellOfSilence(error, patience);
    }
    await backOff(attempt, patience.signal);
    const [found] = await queueWhenAnswered([submission.name], chosenClusters(), patience);
    if (found) return { array: found.array, cluster: found.cluster };
  }
}

/** Whether sbatch refused for the number of jobs, which waiting cures. "perhaps" if it did not say which policy. */
export function isOverLimit(error: unknown): boolean | "perhaps" {
  const message = messageOf(error);
  if (/SubmitJob|Resource temporarily unavailable|temporarily unable to accept/.test(message)) return true;
  return /job submit limit/.test(message) && !/\b(QOS|Assoc|Max)[A-Z]\w+/.test(message) && "perhaps";
}
