// The run log: one sealed line of JSON for each run or release, naming the checksum of the line before.
import { closeSync, fstatSync, ftruncateSync, readSync, writeFileSync } from "node:fs";
import { hostname, userInfo } from "node:os";
import { join } from "node:path";
import { type Digest, digestOf } from "../engine/digest.ts";
import { InputError, writeFailure } from "../engine/errors.ts";
import { exists, openOrMake, readIfPresent } from "../engine/store/files.ts";
import { waitForLock } from "../engine/store/lock.ts";
import { type GitState, gitState } from "./git.ts";
import { isIntact, sealText, statedDigest } from "./seal.ts";

export const RELEASES = "releases";
export const LOG_FILE = "log.jsonl";
export const LOG_PATH = `${RELEASES}/${LOG_FILE}`;
const LOG_FORMAT = 1;

/** Who did something, when and with what. */
export interface Occasion {
  time: string;
  who: string;
  versions: { demersus: string; node: string; platform: string };
  git: GitState | null;
}

export interface LoggedStage {
  name: string;
  outcome: "ran" | "cached" | "failed" | "skipped";
  key?: string;
  /** Why it ran, was restored, failed or was skipped. */
  reasons: string[];
}

export type LogEvent =
  | {
      type: "run";
      arguments: string[];
      /** Without those whose results stood unchanged, which `unchanged` counts. */
      stages: LoggedStage[];
      unchanged: number;
    }
  | { type: "release"; name: string; manifest: Digest; note?: string };

export type LogRecord = { line: number; sha256: Digest; previous: Digest | null } & Occasion & LogEvent;

export interface Fault {
  path: string;
  line?: number;
  message: string;
}

function userName(): string {
  try {
    return userInfo().username;
  } catch {
    // A container can run as a user that has no name.
    return `user ${process.getuid?.()}`;
  }
}

export function occasionNow(root: string, version: string): Occasion {
  return {
    time: new Date().toISOString(),
    who: process.env.DEMERSUS_USER || `${userName()} on ${hostname()}`,
    versions: { demersus: version, node: process.versions.node, platform: `${process.platform} ${process.arch}` },
    git: gitState(root),
  };
}

/** A damaged line is still something that the next can name. */
const linkTo = (line: string): Digest => statedDigest(line) ?? digestOf(line);

function lastLine(descriptor: number, size: number): string {
  for (let length = 1 << 16; ; length *= 4) {
    const tail = Buffer.alloc(Math.min(length, size));
    readSync(descriptor, tail, 0, tail.length, size - tail.length);
    const start = tail.subarray(0, -1).lastIndexOf("\n") + 1;
    if (start > 0 || tail.length === size) return tail.subarray(start).toString();
  }
}

const GIT_IGNORE = "# Only each release's manifest is meant for git.\n*\n!*/\n!/*/manifest.json\n";

/** Does the work as the only writer of the log and the releases. */
export async function withReleases<T>(root: string, work: () => T | Promise<T>): Promise<T> {
  const isNew = !exists(join(root, LOG_PATH));
  const release = await waitForLock(join(root, RELEASES, ".lock"), false, { onWait: () => {} });
  try {
    const ignore = join(root, RELEASES, ".gitignore");
    if (isNew && !exists(ignore)) writeFileSync(ignore, GIT_IGNORE);
    return await work();
  } finally {
    release();
  }
}

/** Call this within `withReleases`. */
export function appendRecord(root: string, record: Occasion & LogEvent): void {
  const path = join(root, LOG_PATH);
  const descriptor = openOrMake(path);
  const { size } = fstatSync(descriptor);
  try {
    const last = lastLine(descriptor, size);
    const previous = size === 0 ? null : linkTo(last.replace(/\n$/, ""));
    const line = sealText(JSON.stringify({ format: LOG_FORMAT, previous, ...record }));
    writeFileSync(descriptor, `${size === 0 || last.endsWith("\n") ? "" : "\n"}${line}\n`);
  } catch (error) {
    // Half a line, left by a full disk, would look like tampering.
    ftruncateSync(descriptor, size);
    throw writeFailure(path, error);
  } finally {
    closeSync(descriptor);
  }
}

export const logBytes = (root: string): Buffer => readIfPresent(join(root, LOG_PATH)) ?? Buffer.alloc(0);

export function linesOf(bytes: Uint8Array): string[] {
  const lines = Buffer.from(bytes).toString().split("\n");
  return lines.at(-1) === "" ? lines.slice(0, -1) : lines;
}

/** The records that are intact, and what is wrong with the rest. */
export function parseLog(bytes: Uint8Array): { records: LogRecord[]; faults: Fault[] } {
  const records: LogRecord[] = [];
  const faults: Fault[] = [];
  const lines = linesOf(bytes);
  for (const [i, text] of lines.entries()) {
    const fault = (message: string): number => faults.push({ path: LOG_PATH, line: i + 1, message });
    if (!isIntact(text)) {
      fault("This record has been altered: it does not match its checksum.");
      continue;
    }
    const { format, ...record } = JSON.parse(text);
    if (format !== LOG_FORMAT) {
      throw new InputError(
        `${LOG_PATH}, line ${i + 1} has format ${format}, and this version of demersus reads format ${LOG_FORMAT}. Upgrade demersus.`,
      );
    }
    const before = lines[i - 1];
    const follows =
      before === undefined ? record.previous === null : !isIntact(before) || record.previous === linkTo(before);
    if (!follows) fault("This record does not follow the one above: a record was removed, moved or rewritten.");
    records.push({ line: i + 1, ...record });
  }
  return { records, faults };
}

export const releasesIn = (records: readonly LogRecord[]): string[] =>
  records.flatMap((it) => (it.type === "release" ? it.name : []));
