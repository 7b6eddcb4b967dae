import { join } from "node:path";
import type { BranchCount } from "../engine/stage-report.ts";
import { readSealed, writeSealed } from "../engine/store/files.ts";
import type { StudyFolder } from "../engine/study/folder.ts";

/** By stage, the seconds of work that it last took, with all of its branches. */
export type Timings = Record<string, number>;

const timingsPath = ({ state }: StudyFolder): string => join(state, "timings.json");

export function readTimings(folder: StudyFolder): Timings {
  const timings = readSealed<Timings>(timingsPath(folder));
  return Object.assign(Object.create(null), typeof timings === "object" ? timings : {});
}

export function saveTimings(folder: StudyFolder, timings: Timings): void {
  try {
    if (folder.copies) writeSealed(timingsPath(folder), timings, folder.scratch);
  } catch {
    // The next estimate will only be rougher.
  }
}

export interface Unfinished {
  /** What it took last time, if that is known. */
  last?: number;
  /** Since it started, if it has. */
  elapsed?: number;
  /** By its tasks that have ended. */
  worked?: number;
  branches?: BranchCount;
}

/** The seconds of work that a stage has left, and the longest piece of that which one thread must do. */
function workLeft({ last, elapsed = 0, worked = 0, branches }: Unfinished): { all: number; piece: number } | undefined {
  if (branches === undefined) {
    if (last === undefined) return undefined;
    const all = Math.max(0, last - elapsed);
    return { all, piece: elapsed > 0 ? all : 0 };
  }
  const each = branches.ran > 0 ? worked / branches.ran : last && last / Math.max(1, branches.total);
  return each === undefined ? undefined : { all: each * (branches.total - branches.ran - branches.cached), piece: 0 };
}

/**
 * Such as "about 40 s left". Every unfinished stage is taken to run, since a cached one finishes at once unless it
 * waits for one that runs. While some stage has never been timed, the estimate is a lower bound.
 */
export function timeLeft(stages: readonly Unfinished[], threads: number): string | undefined {
  const known = stages.flatMap((stage) => workLeft(stage) ?? []);
  const seconds = Math.max(known.reduce((sum, { all }) => sum + all, 0) / threads, ...known.map(({ piece }) => piece));
  if (seconds < 3) return undefined;
  const amount =
    seconds < 90
      ? `${5 * Math.ceil(seconds / 5)} s`
      : seconds < 5400
        ? `${Math.round(seconds / 60)} min`
        : `${(seconds / 3600).toFixed(1)} h`;
  return `${known.length < stages.length ? "at least" : "about"} ${amount} left`;
}
