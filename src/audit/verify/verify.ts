import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { exists, ifReadable } from "../../engine/store/files.ts";
import { openArchive, packingFaults, sumFaults } from "../archive.ts";
import type { Host } from "../host.ts";
import { type Fault, logBytes, parseLog } from "../log.ts";
import type { Manifest } from "../manifest.ts";
import { CRATE_FILE, MANIFEST_FILE, SUMS_FILE } from "../names.ts";
import { isMadeHere, pinFaults } from "../pins.ts";
import {
  EXPORT_FILES,
  fileFaults,
  folderHolder,
  type Holder,
  manifestOf,
  refuseManifestAlone,
  releaseFolder,
} from "../release.ts";
import { type RecomputeOptions, recompute, type StageVerdict } from "./recompute.ts";
import { howToMatch, type OtherVersion, otherPrograms } from "./versions.ts";

export interface VerifyOptions extends RecomputeOptions {
  hashesOnly?: boolean;
  /** In MB. */
  maxSize: number;
}

export interface Verification {
  /** Absent if it is itself at fault. */
  manifest?: Manifest;
  release?: string;
  verified: boolean;
  /** The weakest among the stages' outcomes. `consistent` includes those that could not be compared. */
  outcome: "faulty" | "hashes" | "identical" | "equal" | "consistent" | "differs";
  recomputed: boolean;
  tolerance: number;
  faults: Fault[];
  /** The files that an export left out, whose hashes could not be checked. */
  withheld: string[];
  versions: OtherVersion[];
  /** How to verify it with the versions that made it. */
  toMatch: string[];
  firstDifference?: string;
  stages?: StageVerdict[];
}

interface Checked {
  holder: Holder;
  manifest?: Manifest;
  faults: Fault[];
}

/** Each check covers the one before, and locates less well. */
function checkFiles(holder: Holder, isExport: boolean): Checked {
  const manifest = manifestOf(holder);
  if (!("stages" in manifest)) return { holder, faults: [manifest] };
  const faults = fileFaults({ ...holder, manifest }, EXPORT_FILES);
  if (isExport && !holder.read(CRATE_FILE))
    faults.push({ path: holder.place + CRATE_FILE, message: "It is missing, or cannot be read." });
  if (isExport && faults.length === 0) faults.push(...sumFaults(holder));
  return { holder, manifest, faults };
}

function checkArchive(file: string, { maxSize }: VerifyOptions): Checked {
  const found = ifReadable(() => statSync(file));
  if (!found?.isFile())
    throw new InputError(`There is no file ${file}. Name an exported zip, or a release of the study.`);
  if (found.size > 1e6 * maxSize)
    throw new InputError(`${file} is over ${maxSize} MB. If you expect that, raise --max-size.`);
  const zip = readFileSync(file);
  const holder = openArchive(zip, file, 1e6 * maxSize);
  // A release's own folder may have been zipped by hand.
  const checked = checkFiles(
    holder,
    EXPORT_FILES.some((it) => holder.paths.includes(it)),
  );
  if (checked.faults.length === 0) checked.faults.push(...packingFaults(zip, file));
  return checked;
}

function checkFolder(holder: Holder, name: string): Checked {
  refuseManifestAlone(holder, name);
  return checkFiles(holder, holder.read(SUMS_FILE) !== undefined);
}

function checkRelease(root: string, name: string): Checked {
  const checked = checkFolder(releaseFolder(root, name), name);
  const { holder, manifest, faults } = checked;
  const log = logBytes(root);
  const { records, faults: chain } = parseLog(log);
  const pinning = manifest && { name, manifest, place: holder.place, read: holder.read };
  if (!pinning || !isMadeHere(root, records, pinning)) return checked;
  const pins = pinFaults(log, records, pinning);
  faults.push(
    ...pins,
    ...chain.filter(({ line }) => line! > manifest.log.records && !pins.some((it) => it.line === line)),
  );
  return checked;
}

function outcomeOf(faults: readonly Fault[], stages: readonly StageVerdict[] | undefined): Verification["outcome"] {
  if (faults.length > 0) return "faulty";
  if (!stages) return "hashes";
  const any = (...outcomes: StageVerdict["outcome"][]): boolean => stages.some((it) => outcomes.includes(it.outcome));
  if (any("differs", "failed", "skipped")) return "differs";
  return any("consistent", "uncompared") ? "consistent" : any("equal") ? "equal" : "identical";
}

/** `what` is a zip, the path of a release's folder, or the name of a release of the study. */
export async function verifyRelease(what: string, options: VerifyOptions, host: Host): Promise<Verification> {
  const isZip = /\.zip$/i.test(what);
  const isFolder = !isZip && /[\\/]|^\.$/.test(what) && exists(join(what, MANIFEST_FILE));
  const root = isZip || isFolder ? undefined : host.folder().root;
  const { holder, manifest, faults } = isZip
    ? checkArchive(what, options)
    : root === undefined
      ? checkFolder(folderHolder(what, what.replace(/[\\/]?$/, "/")), what)
      : checkRelease(root, what);

  const versions = manifest ? otherPrograms(manifest) : [];
  let stages: StageVerdict[] | undefined;
  if (manifest && faults.length === 0 && !options.hashesOnly) {
    host.note("Recomputing runs the release's config, which is code, with your permissions.");
    host.note("--hashes-only runs nothing.");
    const recomputed = await recompute({ ...holder, manifest }, root ?? host.near, options, host);
    stages = recomputed.stages;
    versions.push(...recomputed.packages);
    for (const { name, outcome, impure } of stages) {
      if (outcome === "identical" && impure.length > 0)
        host.warn(`${name} uses ${impure.join(" and ")}, so it may differ another time.`);
    }
  }
  const outcome = outcomeOf(faults, stages);
  return {
    manifest,
    release: manifest?.name,
    verified: outcome !== "faulty" && outcome !== "differs",
    outcome,
    recomputed: stages !== undefined,
    tolerance: options.tolerance,
    faults,
    withheld: (manifest?.withheld ?? []).filter((path) => !holder.read(path)),
    versions,
    toMatch: manifest && versions.length > 0 ? howToMatch(versions, manifest, what) : [],
    firstDifference: stages?.find((it) => ["differs", "failed", "skipped"].includes(it.outcome))?.name,
    stages,
  };
}
