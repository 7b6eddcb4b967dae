// A release pins the log of the copy of the study in which it was made. Against any other copy's log it proves nothing.
import { join } from "node:path";
import { digestOf } from "../engine/digest.ts";
import { exists, readIfReadable, writeAtomically } from "../engine/store/files.ts";
import {
  type Fault,
  LOG_FILE,
  LOG_PATH,
  type LogRecord,
  linesOf,
  logBytes,
  parseLog,
  RELEASES,
  releasesIn,
} from "./log.ts";
import type { Manifest } from "./manifest.ts";
import { CRATE_FILE, MANIFEST_FILE } from "./names.ts";
import { asWritten } from "./seal.ts";

/** It lies outside every release and outside git, so no way of passing a release on brings it along. */
const MADE_HERE = `${RELEASES}/.made-here`;

interface Pinning {
  /** Of its folder, which a colleague may have changed. */
  name: string;
  manifest: Manifest;
  place: string;
  read(path: string): Uint8Array | undefined;
}

function madeHere(root: string): string[] | undefined {
  const bytes = readIfReadable(join(root, MADE_HERE));
  return bytes && linesOf(bytes);
}

/** Lists every release that the log names, so that one is still known as ours if its record is later cut away. */
export function noteMadeHere(root: string): void {
  const names = new Set([...(madeHere(root) ?? []), ...releasesIn(parseLog(logBytes(root)).records)]);
  writeAtomically(join(root, MADE_HERE), [...names].map((name) => `${name}\n`).join(""), join(root, RELEASES));
}

/** Version 0.2.0 kept no such list. */
export function startMadeHere(root: string): void {
  if (!exists(join(root, MADE_HERE))) noteMadeHere(root);
}

export function isMadeHere(root: string, records: readonly LogRecord[], { name, read }: Pinning): boolean {
  if (releasesIn(records).includes(name)) return true;
  const known = madeHere(root);
  if (known) return known.includes(name);
  const copy = read(LOG_FILE);
  if (!copy || read(CRATE_FILE)) return false;
  // With no list, a log that shares a moment with the release's copy is the same log, and a lock shows there was one.
  const times = new Set(parseLog(copy).records.map(({ time }) => time));
  return records.length > 0 ? records.some(({ time }) => times.has(time)) : exists(join(root, RELEASES, ".lock"));
}

/** Where the log no longer agrees with a release that was made here: it must begin as it did then, and next name it. */
export function pinFaults(log: Buffer, records: readonly LogRecord[], { manifest, place, read }: Pinning): Fault[] {
  const by = `release ${manifest.name}`;
  const lines = linesOf(log);
  const line = manifest.log.records + 1;
  const named = records.find((it) => it.type === "release" && it.name === manifest.name);
  if (named?.type === "release" && named.manifest !== digestOf(asWritten(read(MANIFEST_FILE)!))) {
    const message =
      `It is not the manifest that ${LOG_PATH} records on line ${named.line}. ` +
      "If a colleague has used the same name, keep their release in a folder of another name.";
    return [{ path: place + MANIFEST_FILE, message }];
  }
  const start = lines.slice(0, line - 1).join("\n");
  if (![start, `${start}\n`].some((text) => digestOf(text) === manifest.log.sha256)) {
    const copy = read(LOG_FILE);
    const first = copy && digestOf(copy) === manifest.log.sha256 && linesOf(copy).findIndex((it, i) => it !== lines[i]);
    if (typeof first !== "number")
      return [{ path: LOG_PATH, message: `Its first ${line - 1} records are not those that ${by} pinned.` }];
    const what = first < lines.length ? "differs from the one" : "is missing, with the rest";
    const message = `This record ${what} that ${by} pinned. ${place}${LOG_FILE} has the original.`;
    return [{ path: LOG_PATH, line: first + 1, message }];
  }
  return named?.line === line ? [] : [{ path: LOG_PATH, line, message: `The record of ${by} is missing or altered.` }];
}
