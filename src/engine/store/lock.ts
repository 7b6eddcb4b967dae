import { closeSync, mkdirSync, openSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { hostname } from "node:os";
import { dirname } from "node:path";
import { readIfPresent } from "./files.ts";

interface NativeLocks {
  tryLock(descriptor: number): boolean;
  waitForLock(descriptor: number): Promise<void>;
}

/**
 * Does the work as the only writer, waiting for any other. The kernel holds the lock, so it ends with its process
 * however that dies; the holder's name is only for the message.
 */
export async function withLock<T>(path: string, onWait: (holder: string) => void, work: () => Promise<T>): Promise<T> {
  const { tryLock, waitForLock } = createRequire(import.meta.url)("fs-native-extensions") as NativeLocks;
  mkdirSync(dirname(path), { recursive: true });
  const descriptor = openSync(path, "a+");
  try {
    if (!tryLock(descriptor)) {
      onWait(readIfPresent(`${path}.holder`)?.toString() || "another process");
      await waitForLock(descriptor);
    }
    writeFileSync(`${path}.holder`, `process ${process.pid} on ${hostname()}`);
    return await work();
  } finally {
    closeSync(descriptor);
  }
}
