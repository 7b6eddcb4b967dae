// The kernel holds these locks, so one ends with its process however that dies, and no process id is ever trusted.
import { closeSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { hostname } from "node:os";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { errorCode, InputError, writeFailure } from "../errors.ts";
import { clearPlace, openOrMake, readIfReadable } from "./files.ts";

interface NativeLocks {
  /** Throws EAGAIN if the lock is taken. A length of 0 is the whole file. */
  tryLock(descriptor: number, offset: number, length: number, exclusive: boolean): void;
}

let native: NativeLocks | undefined;

/** The addon of the pinned version itself: the package's own search for it costs a tenth of a run with nothing to do. */
function loadNativeLocks(): NativeLocks {
  const require = createRequire(import.meta.url);
  const folder = dirname(require.resolve("fs-native-extensions/package"));
  return require(join(folder, "prebuilds", `${process.platform}-${process.arch}`, "fs-native-extensions.node"));
}

export function cannotLock(folder: string, why: string): InputError {
  return new InputError(
    `Files in ${folder} cannot be locked (${why}), so two runs there could harm each other. ` +
      "Use a folder on another file system, or ask its administrator to turn locking on.",
  );
}

/** Returns what releases the lock, or undefined if another holds it. */
export function tryLock(path: string, shared = false): (() => void) | undefined {
  native ??= loadNativeLocks();
  let descriptor: number;
  try {
    clearPlace(path);
    descriptor = openOrMake(path);
  } catch (error) {
    throw writeFailure(path, error);
  }
  try {
    native.tryLock(descriptor, 0, 0, !shared);
    return () => closeSync(descriptor);
  } catch (error) {
    closeSync(descriptor);
    const code = String(errorCode(error));
    if (["EAGAIN", "EACCES", "EBUSY"].includes(code)) return undefined;
    throw cannotLock(dirname(path), code);
  }
}

export interface Waiting {
  onWait(): void;
  signal?: AbortSignal;
}

/** It asks again and again, because a wait inside the kernel could not be given up on Ctrl-C. */
export async function waitForLock(path: string, shared: boolean, { onWait, signal }: Waiting): Promise<() => void> {
  for (let attempt = 0; ; attempt++) {
    const release = tryLock(path, shared);
    if (release) return release;
    if (attempt === 1) onWait();
    await setTimeout(100, undefined, { signal });
  }
}

/** Does the work as the only writer, waiting for any other. The holder's name is only for the message. */
export async function withLock<T>(
  path: string,
  { onWait, signal }: { onWait(holder: string): void; signal?: AbortSignal },
  work: () => Promise<T>,
): Promise<T> {
  const note = `${path}.holder`;
  const release = await waitForLock(path, false, {
    signal,
    onWait: () => onWait(readIfReadable(note)?.toString() || "another process"),
  });
  try {
    try {
      rmSync(note, { recursive: true, force: true });
      writeFileSync(note, `process ${process.pid} on ${hostname()}`);
    } catch {
      // A full disk need not stop a run that has nothing to write.
    }
    return await work();
  } finally {
    release();
  }
}
