// Slurm's own commands. Accounting may be off, so nothing here depends on sacct.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { InputError } from "../errors.ts";
import type { Resources } from "../stage.ts";

export function requireSlurm(): void {
  // Running one to find out is no good: without a configuration, even `sbatch --version` goes looking for a controller.
  const folders = (process.env.PATH ?? "").split(delimiter);
  const missing = ["sbatch", "squeue", "scancel"].find((name) => !folders.some((it) => existsSync(join(it, name))));
  if (missing) {
    throw new InputError(
      `--executor slurm needs Slurm, and there is no ${missing} on the PATH. ` +
        "Run this on a cluster's login node, or leave the flag out to compute here.",
    );
  }
}

function call(
  command: string,
  args: readonly string[],
  { input = "", signal }: { input?: string; signal?: AbortSignal },
): Promise<string> {
  // A user's defaults for these two could hide jobs. Those for sbatch are welcome, but it must not wait.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/.test(name)),
  );
  return new Promise((resolve, reject) => {
    // In a process group of its own, lest Ctrl-C kill an sbatch that has submitted a job and not yet said so.
    const child = spawn(command, args, { env, signal, detached: true });
    const [out, errors]: [Buffer[], Buffer[]] = [[], []];
    child.stdout.on("data", (chunk) => out.push(chunk));
    child.stderr.on("data", (chunk) => errors.push(chunk));
    child.stdin.on("error", () => {}).end(input);
    child.on("error", reject).on("close", (status) => {
      if (status === 0) resolve(Buffer.concat(out).toString());
      else reject(new Error(Buffer.concat(errors).toString().trim() || `${command} failed.`));
    });
  });
}

/** The most jobs that one array may have. */
export async function largestArray(signal: AbortSignal): Promise<number> {
  const config = await call("scontrol", ["show", "config"], { signal }).catch(() => "");
  const limits = [...config.matchAll(/(?:^MaxArraySize\s*= *|\bmax_array_tasks=)([1-9]\d*)/gm)].map(([, n]) =>
    Number(n),
  );
  return limits.length > 0 ? Math.min(...limits) : 1001;
}

export interface Submission {
  name: string;
  /** Jobs start here, and leave their logs here. */
  folder: string;
  jobs: number;
  mostAtOnce: number | undefined;
  resources: Resources;
  /** It is given the folder and the job's index. */
  command: readonly string[];
}

/** Returns the array's id. */
export async function submit({ name, folder, jobs, mostAtOnce, resources, command }: Submission): Promise<string> {
  const { cpus, memoryMb, minutes, partition, account, qos } = resources;
  const options = {
    "job-name": name,
    array: `0-${jobs - 1}${mostAtOnce ? `%${mostAtOnce}` : ""}`,
    chdir: folder,
    // Slurm reads the whole path as a pattern, even the part that it adds to a relative one.
    output: join(folder.replaceAll("%", "%%"), "%a.log"),
    "open-mode": "append",
    "cpus-per-task": cpus,
    mem: memoryMb && `${memoryMb}M`,
    time: minutes,
    partition,
    account,
    qos,
  };
  const args = Object.entries(options).flatMap(([flag, value]) => (value === undefined ? [] : `--${flag}=${value}`));
  const words = [...command, folder].map((word) => `'${word.replaceAll("'", `'\\''`)}'`);
  const input = `#!/bin/sh\nexec ${words.join(" ")} "$SLURM_ARRAY_TASK_ID"\n`;
  const id = /^(\d+)(;.*)?$/m.exec(await call("sbatch", ["--parsable", ...args], { input }))?.[1];
  if (id === undefined) throw new Error("sbatch gave no job id.");
  return id;
}

export interface QueueEntry {
  name: string;
  index: number;
  /** As people know it: `1234_5`. */
  id: string;
  state: string;
  reason: string;
}

const ENDED = /^(COMPLETED|CANCELLED|FAILED|TIMEOUT|OUT_OF_MEMORY|NODE_FAIL|PREEMPTED|BOOT_FAIL|DEADLINE|REVOKED)/;
export const hasEnded = ({ state }: QueueEntry): boolean => ENDED.test(state);

/** Asks by name, which is known before an array is submitted. Asking by an id that Slurm has forgotten is an error. */
export async function queue(names: readonly string[], signal?: AbortSignal): Promise<QueueEntry[]> {
  const args = ["--noheader", "--all", "--array", "--states=all", `--name=${names}`, "--format=%j|%F|%K|%T|%r"];
  const lines = (await call("squeue", args, { signal })).split("\n").filter(Boolean);
  return lines.map((line) => {
    const [name = "", array, index, state = "", reason = ""] = line.split("|");
    return { name, index: Number(index), id: `${array}_${index}`, state, reason };
  });
}

export async function cancel(ids: readonly string[]): Promise<void> {
  if (ids.length > 0) await call("scancel", ["--quiet", ...ids], {});
}
