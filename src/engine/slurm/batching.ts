import type { Resources } from "../stage.ts";

/** Starting a job costs a second or two, and the scheduler's attention. One that lasts this long is worth it. */
export const WORTHWHILE_SECONDS = 30;
/** So few branches get a job each, whatever they cost: a trial would take longer than it saved. */
const FEW = 8;

/** Undefined if it depends on how long a branch takes, which one of them must first be sent to find out. */
export function knownBatchSize(branches: number, { branchesPerJob }: Resources): number | undefined {
  return branchesPerJob ?? (branches <= FEW ? 1 : undefined);
}

/** The time limit is used to a quarter at most, since branches differ. */
export function batchSize(secondsEach: number, { minutes = Infinity }: Resources): number {
  return Math.max(1, Math.floor(Math.min(WORTHWHILE_SECONDS, (60 * minutes) / 4) / Math.max(secondsEach, 0.01)));
}

/** The fewest groups of at most `size`, as nearly equal as can be. */
export function inGroups<T>(items: readonly T[], size: number): T[][] {
  const groups = Math.ceil(items.length / size);
  const start = (group: number): number => Math.ceil((group * items.length) / groups);
  return Array.from({ length: groups }, (_, group) => items.slice(start(group), start(group + 1)));
}
