// Slurm's own commands. Accounting may be off, so nothing here depends on sacct.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { InputError, messageOf } from "../errors.ts";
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

/** A controller that is busy, restarting or out of reach. */
export const isPassing = (error: unknown): boolean =>
  /timed out|Unable to contact slurm controller|Zero Bytes were transmitted|connection (failure|refused|reset)|standby mode/i.test(
    messageOf(error),
  );

/** For what cannot be waited for without end. */
async function callFewTimes(command: string, args: readonly string[], signal?: AbortSignal): Promise<string> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await call(command, args, { signal });
    } catch (error) {
      if (attempt === 3 || !isPassing(error)) throw error;
    }
  }
}

/** Where sbatch may send jobs. Undefined stands for the local cluster. */
export function chosenClusters(): (string | undefined)[] {
  const { SBATCH_CLUSTERS, SLURM_CLUSTERS } = process.env;
  return (SBATCH_CLUSTERS || SLURM_CLUSTERS || undefined)?.split(",") ?? [undefined];
}

export const onCluster = (cluster: string | undefined): string[] => (cluster ? [`--clusters=${cluster}`] : []);

/** The most jobs that one array may have. */
export async function largestArray(signal: AbortSignal): Promise<number> {
  const ask = (cluster: string | undefined): Promise<string> =>
    callFewTimes("scontrol", [...onCluster(cluster), "show", "config"], signal).catch(() => "");
  const config = (await Promise.all(chosenClusters().map(ask))).join("\n");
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

export interface ArrayId {
  array: string;
  /** Set if it is not the local one. An id means nothing without it. */
  cluster: string | undefined;
}

export async function submit({ name, folder, jobs, mostAtOnce, resources, command }: Submission): Promise<ArrayId> {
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
  const [, array, cluster] = /^(\d+)(?:;(\S+))?$/m.exec(await call("sbatch", ["--parsable", ...args], { input })) ?? [];
  if (array === undefined) throw new Error("sbatch gave no job id.");
  return { array, cluster };
}

export interface QueueEntry extends ArrayId {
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
export async function queue(
  names: readonly string[],
  clusters: readonly (string | undefined)[],
  signal: AbortSignal,
): Promise<QueueEntry[]> {
  const args = ["--noheader", "--all", "--array", "--states=all", `--name=${names}`, "--format=%j|%F|%K|%T|%r"];
  const entries: QueueEntry[] = [];
  for (const cluster of new Set(clusters)) {
    for (const line of (await call("squeue", [...onCluster(cluster), ...args], { signal })).split("\n")) {
      const [name = "", array, index, state = "", reason = ""] = line.split("|");
      // With --clusters, a line such as "CLUSTER: other" may come first. And a site's wrapper for squeue may list jobs
      // that were not asked for, which must be neither taken for ours nor cancelled.
      if (array && names.includes(name))
        entries.push({ name, array, cluster, index: Number(index), id: `${array}_${index}`, state, reason });
    }
  }
  return entries;
}

/** An id may be that of a job or of a whole array. */
export async function cancel(jobs: readonly { id: string; cluster: string | undefined }[]): Promise<void> {
  for (const cluster of new Set(jobs.map((job) => job.cluster))) {
    const ids = new Set(jobs.flatMap((job) => (job.cluster === cluster ? job.id : [])));
    await callFewTimes("scancel", ["--quiet", ...onCluster(cluster), ...ids]);
  }
}

/** For an array whose id was never learnt. */
export async function cancelByName(name: string): Promise<void> {
  for (const cluster of chosenClusters())
    await callFewTimes("scancel", ["--quiet", ...onCluster(cluster), `--name=${name}`]);
}
