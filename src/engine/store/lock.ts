// The kernel holds these locks, so one ends with its process however that dies, and no process id is ever trusted.
import { closeSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { hostname } from "node:os";
import { dirname } from "node:path";
import { setTimeout } from "node:timers/promises";
import { errorCode, InputError, writeFailure } from "../errors.ts";
import { clearPlace, openOrMake, readIfReadable } from "./files.ts";

interface NativeLocks {
  tryLock(descriptor: number, options: { shared: boolean }): boolean;
}

export function cannotLock(folder: string, why: string): InputError {
  return new InputError(
    `Files in ${folder} cannot be locked (${why}), so two runs there could harm each other. ` +
      "Use a folder on another file system, or ask its administrator to turn locking on.",
  );
}

/** Returns what releases the lock, or undefined if another holds it. */
export function tryLock(path: string, shared = false): (() => void) | undefined {
  const native = createRequire(import.meta.url)("fs-native-extensions") as NativeLocks;
  let descriptor: number;
  try {
    clearPlace(path);
    descriptor = openOrMake(path);
  } catch (error) {
    throw writeFailure(path, error);
  }
  let held = false;
  try {
    held = native.tryLock(descriptor, { shared });
  } catch (error) {
    // POSIX allows this answer, as well as EAGAIN, for a lock that is taken.
    if (errorCode(error) !== "EACCES") throw cannotLock(dirname(path), String(errorCode(error)));
  } finally {
    if (!held) closeSync(descriptor);
  }
  return held ? () => closeSync(descriptor) : undefined;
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
  onWait: (holder: string) => void,
  work: () => Promise<T>,
  signal?: AbortSignal,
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
