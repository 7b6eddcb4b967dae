import { randomUUID } from "node:crypto";
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { digestOf } from "../digest.ts";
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
export const ifReadable = <T>(action: () => T): T | undefined => unless([...MISSING, "EIO", "EACCES", "EBUSY"], action);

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

const folderModes = new Map<string, number>();

/** Lets a group that may write to the folder above write to this too, whatever the umask, so colleagues can share. */
function shareLikeParent(path: string, bits: number): void {
  const parent = dirname(path);
  const mode = folderModes.get(parent) ?? statSync(parent).mode;
  folderModes.set(parent, mode);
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

function needFolderOf(path: string): void {
  if (!existsSync(dirname(path))) makeFolder(dirname(path));
}

/** Windows gives any of these while another program has a file open. Elsewhere EACCES means what it says. */
const IN_USE = ["EBUSY", "EPERM", ...(process.platform === "win32" ? ["EACCES"] : [])];
const RETRY_MILLISECONDS = [5, 10, 25, 60, 100, 200, 400, 600, 600];

/** A virus scanner or an indexer soon lets a file go, so this tries for two seconds. A spreadsheet does not. */
export function whenFree(change: () => void): void {
  for (const wait of RETRY_MILLISECONDS) {
    try {
      change();
      return;
    } catch (error) {
      if (!IN_USE.includes(errorCode(error) as string)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
  }
  change();
}

/** Give a failure to `writeFailure`, which names the file and says to close it. */
export function renameWithRetry(from: string, to: string): void {
  whenFree(() => renameSync(from, to));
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
    needFolderOf(temporary);
    writeFileSync(temporary, content);
    shareLikeParent(temporary, 0o666);
  });
  return {
    discard,
    publish: () =>
      attempt(() => {
        needFolderOf(path);
        renameWithRetry(temporary, path);
      }),
  };
}

/** The file appears whole or not at all. */
export function writeAtomically(path: string, content: string | Uint8Array, scratch: string): void {
  draft(path, content, scratch).publish();
}

/** JSON that carries its own checksum. */
export function seal(content: object): string {
  const text = JSON.stringify(content);
  return `{"sha256":"${digestOf(text)}","content":${text}}\n`;
}

const SEAL_LENGTH = seal({}).indexOf("{}");

export function writeSealed(path: string, content: object, scratch: string): void {
  writeAtomically(path, seal(content), scratch);
}

export function readSealed<T extends object>(path: string): T | "absent" | "damaged" {
  // Asking first is much quicker than an exception, and most lookups of a first run find nothing.
  if (!existsSync(path)) return "absent";
  try {
    const bytes = readFileSync(path);
    const { sha256, content } = JSON.parse(bytes.toString());
    // A file that is laid out as `seal` does it holds the very text that was hashed.
    const sound = digestOf(bytes.subarray(SEAL_LENGTH, -2)) === sha256 || digestOf(JSON.stringify(content)) === sha256;
    return sound ? content : "damaged";
  } catch {
    return "damaged";
  }
}

/** Removes a folder that stands where a file of the store belongs. */
export function clearPlace(path: string): void {
  if (exists(path) && lstatSync(path).isDirectory()) rmSync(path, { recursive: true, force: true });
}

/** Keeps a folder out of git, wherever the study's own .gitignore stands. */
export function ignoreInGit(folder: string): void {
  const path = join(folder, ".gitignore");
  try {
    if (readIfReadable(path)?.toString() === "*\n") return;
    clearPlace(path);
    writeFileSync(path, "*\n");
  } catch {
    // No result depends on it.
  }
}
