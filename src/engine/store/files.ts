import { createHash, randomUUID } from "node:crypto";
import {
  chmodSync,
  closeSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type Digest, digestOf } from "../digest.ts";
import { errorCode, writeFailure } from "../errors.ts";

/** No file is there. A network file system says ESTALE of one that has just been replaced. */
const MISSING = ["ENOENT", "ENOTDIR", "EISDIR", "ELOOP", "ESTALE"];

function unless<T>(codes: readonly string[], action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (codes.includes(errorCode(error) as string)) return undefined;
    throw error;
  }
}

/** For what can be made again: a file that cannot be read is as good as lost. */
const ifReadable = <T>(action: () => T): T | undefined => unless([...MISSING, "EIO", "EACCES"], action);

export function readIfPresent(path: string): Buffer | undefined {
  return unless(MISSING, () => readFileSync(path));
}

export function readIfReadable(path: string): Buffer | undefined {
  return ifReadable(() => readFileSync(path));
}

export function namesIn(folder: string): string[] {
  return unless(MISSING, () => readdirSync(folder)) ?? [];
}

export function exists(path: string): boolean {
  return unless(MISSING, () => lstatSync(path, { throwIfNoEntry: false })) !== undefined;
}

// Large files pass through these, which stay in the processor's cache. Fresh memory would cost as much as the hash.
const [chunk, otherChunk] = [Buffer.allocUnsafe(1 << 17), Buffer.allocUnsafe(1 << 17)];

function reading<T>(path: string, use: (next: (into: Buffer) => Buffer) => T): T | undefined {
  return ifReadable(() => {
    const descriptor = openSync(path, "r");
    try {
      return use((into) => into.subarray(0, readSync(descriptor, into)));
    } finally {
      closeSync(descriptor);
    }
  });
}

export function digestOfFile(path: string): Digest | undefined {
  return reading(path, (next) => {
    const hash = createHash("sha256");
    for (let part = next(chunk); part.length > 0; part = next(chunk)) hash.update(part);
    return hash.digest("hex") as Digest;
  });
}

/** Several times quicker than hashing the second file. It may say no wrongly, after a short read, but never yes. */
export function sameBytes(path: string, other: string): boolean {
  const same = reading(path, (next) =>
    reading(other, (nextOther) => {
      for (;;) {
        const part = next(chunk);
        if (!part.equals(nextOther(otherChunk))) return false;
        if (part.length === 0) return true;
      }
    }),
  );
  return same === true;
}

/** Lets a group that may write to the folder above write to this too, whatever the umask, so colleagues can share. */
function shareLikeParent(path: string, bits: number): void {
  const { mode } = statSync(dirname(path));
  const sharedWithGroup = mode & 0o020 && !(mode & 0o1000);
  if (sharedWithGroup) unless(["EPERM", "ENOTSUP"], () => chmodSync(path, mode & bits));
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path);
    shareLikeParent(path, 0o2777);
  } catch (error) {
    if (errorCode(error) === "EEXIST" && statSync(path).isDirectory()) return;
    if (errorCode(error) !== "ENOENT") throw error;
    makeFolder(dirname(path));
    makeFolder(path);
  }
}

/** Opens a file for reading and appending, making it and its folder if need be. */
export function openOrMake(path: string): number {
  const isNew = !exists(path);
  if (isNew) makeFolder(dirname(path));
  const descriptor = openSync(path, "a+");
  if (isNew) shareLikeParent(path, 0o666);
  return descriptor;
}

/** Folders are made only when an attempt shows that one is missing, which saves most of the system calls. */
function withFolderOf(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
    makeFolder(dirname(path));
    action();
  }
}

/** A file written in full under a temporary name. */
export interface Draft {
  publish(): void;
  discard(): void;
}

/**
 * The draft lies in `scratch`, on the same file system, so that a killed run leaves nothing among the results. There
 * is no fsync: what a power cut tears fails its hash when it is read.
 */
export function draft(path: string, content: string | Uint8Array, scratch: string): Draft {
  const temporary = join(scratch, randomUUID());
  const discard = (): void => rmSync(temporary, { force: true });
  const attempt = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      if (exists(temporary)) discard();
      throw writeFailure(path, error);
    }
  };
  attempt(() => {
    withFolderOf(temporary, () => writeFileSync(temporary, content));
    shareLikeParent(temporary, 0o666);
  });
  return { discard, publish: () => attempt(() => withFolderOf(path, () => renameSync(temporary, path))) };
}

/** The file appears whole or not at all. */
export function writeAtomically(path: string, content: string | Uint8Array, scratch: string): void {
  draft(path, content, scratch).publish();
}

/** Readable JSON that carries its own checksum. */
export function seal(content: object): string {
  return `${JSON.stringify({ sha256: digestOf(JSON.stringify(content)), content }, null, 1)}\n`;
}

export function writeSealed(path: string, content: object, scratch: string): void {
  writeAtomically(path, seal(content), scratch);
}

export function readSealed<T extends object>(path: string): T | "absent" | "damaged" {
  // Asking first is much quicker than an exception, and most lookups of a first run find nothing.
  if (ifReadable(() => exists(path)) === false) return "absent";
  try {
    const { sha256, content } = JSON.parse(readFileSync(path, "utf8"));
    return digestOf(JSON.stringify(content)) === sha256 ? content : "damaged";
  } catch {
    return "damaged";
  }
}

/** Removes a folder that stands where a file of the store belongs. */
export function clearPlace(path: string): void {
  if (exists(path) && lstatSync(path).isDirectory()) rmSync(path, { recursive: true, force: true });
}

/** A file or folder that differs from what was read. `now` tells one edit of it from the next. */
export interface Edit {
  path: string;
  now: Digest | undefined;
}

/** Compares files, by their path from `root`, with the bytes that were read from them. Undefined stands for no file. */
export function editsAmong(root: string, files: Iterable<[string, Uint8Array | undefined]>): Edit[] {
  return [...files].flatMap(([path, bytes]) => {
    const now = digestOfFile(resolve(root, path));
    return now === (bytes && digestOf(bytes)) ? [] : [{ path, now }];
  });
}
