import { rmSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { messageOf } from "../errors.ts";
import type { TaskGroup } from "../execute/task.ts";
import { adoptEarlierJobs } from "./adopt.ts";
import { cancel, cancelByName, onCluster } from "./commands.ts";
import { Follower } from "./follower.ts";
import { type Cluster, Ledger, now } from "./ledger.ts";
import { Sender } from "./sender.ts";

/** Sees one group of tasks through the queue. If it is interrupted or fails, it cancels their jobs. */
export async function dispatch(group: TaskGroup, cluster: Cluster): Promise<void> {
  const ledger = new Ledger(group, cluster);
  const [sender, follower] = [new Sender(ledger), new Follower(ledger)];
  const began = now();
  try {
    await adoptEarlierJobs(ledger);
    while (ledger.unsent.size > 0 || ledger.jobs.length > 0) {
      await sender.sendMore();
      // Short jobs are noticed soon, and long ones do not pester the controller.
      const seconds = Math.min(5, Math.max(0.25, (now() - began) / 20));
      await setTimeout(1000 * seconds, undefined, { signal: group.signal });
      if (ledger.jobs.length > 0) await follower.look();
    }
  } catch (error) {
    await cancelAll(ledger);
    throw error;
  }
  ledger.showState("");
  try {
    for (const name of ledger.finishedWith) rmSync(ledger.folder(name), { recursive: true, force: true });
  } catch {
    // NFS keeps a folder while a job that is ending has its log open. The next run or gc removes it.
  }
}

async function cancelAll({ jobs, inDoubt, tell }: Ledger): Promise<void> {
  const arrays = [...new Set(jobs.map(({ array }) => array))];
  try {
    await cancel(jobs.map(({ array, cluster }) => ({ id: array, cluster })));
    if (arrays.length > 0) tell(`cancelled ${arrays.join(", ")}`);
    if (inDoubt) await cancelByName(inDoubt);
  } catch (refusal) {
    const which = arrays.length > 0 ? [...onCluster(jobs[0]!.cluster), ...arrays] : [`--name=${inDoubt}`];
    tell(`${messageOf(refusal)}. Cancel the jobs yourself: scancel ${which.join(" ")}`);
  }
}
