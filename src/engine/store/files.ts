import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { digestOf } from "../digest.ts";
import { errorCode } from "../errors.ts";

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "EISDIR"].includes(errorCode(error) as string)) return undefined;
    throw error;
  }
}

/**
 * The file appears whole or not at all. It is first written in `scratch`, on the same file system, so that a killed
 * run leaves nothing among the results. There is no fsync: what a power cut tears fails its hash when it is read.
 */
export function writeAtomically(path: string, content: string | Uint8Array, scratch: string): void {
  const temporary = join(scratch, randomUUID());
  mkdirSync(scratch, { recursive: true });
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(temporary, content);
    renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw error;
  }
}

/** Writes readable JSON that carries its own checksum. */
export function writeSealed(path: string, content: object, scratch: string): void {
  const sealed = { sha256: digestOf(JSON.stringify(content)), content };
  writeAtomically(path, `${JSON.stringify(sealed, null, 1)}\n`, scratch);
}

export function readSealed<T extends object>(path: string): T | "absent" | "damaged" {
  const bytes = readIfPresent(path);
  if (bytes === undefined) return "absent";
  try {
    const { sha256, content } = JSON.parse(bytes.toString());
    return digestOf(JSON.stringify(content)) === sha256 ? content : "damaged";
  } catch {
    return "damaged";
  }
}
