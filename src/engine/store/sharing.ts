// Any number of runs may write to a store at once: each file appears by a rename, and whoever writes a name writes the
// same bytes. Only removing needs the store to itself.
import { realpathSync } from "node:fs";
import { join } from "node:path";
import { readIfReadable } from "./files.ts";
import { cannotLock, tryLock, type Waiting, waitForLock } from "./lock.ts";
import type { Store } from "./store.ts";

/** Mount options under which locks succeed, but bind only the machine that takes them. */
const LOCAL_LOCKS = /^(nolock|local_lock=(all|posix)|nobrl|localflock|localflocks)$/;
const NEVER_LOCK = /^(fuse\.(sshfs|s3fs|rclone|gcsfuse)|vboxsf)$/;

/** Why locks in this folder would not reach other machines, going by Linux's table of mounts. */
function whyLocksAreLocal(folder: string): string | undefined {
  const mounts = (readIfReadable("/proc/self/mounts")?.toString() ?? "").split("\n").map((line) => {
    const [, escaped = "", type = "", options = ""] = line.split(" ");
    const point = escaped.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));
    return { point, type, options: options.split(",") };
  });
  const mount = mounts
    .filter(({ point }) => point && join(folder, "/").startsWith(join(point, "/")))
    .sort((a, b) => a.point.length - b.point.length)
    .at(-1);
  if (mount === undefined) return undefined;
  if (NEVER_LOCK.test(mount.type)) return `${mount.point} is ${mount.type}`;
  const option = mount.options.find((it) => LOCAL_LOCKS.test(it));
  return option && `${mount.point} is mounted with ${option}`;
}

export interface Access extends Waiting {
  /** To remove things. */
  alone: boolean;
  /** The store is not the study's own, so other machines may be using it. */
  shared: boolean;
}

export async function withStore<T>(store: Store, access: Access, work: () => Promise<T>): Promise<T> {
  const lock = join(store.root, "in-use");
  const release = await waitForLock(lock, !access.alone, access);
  try {
    if (access.shared) {
      const second = tryLock(lock);
      second?.();
      const why = second ? "a lock that was taken could be taken again" : whyLocksAreLocal(realpathSync(store.root));
      if (why) throw cannotLock(store.root, why);
    }
    return await work();
  } finally {
    release();
  }
}
