import { lstatSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type Digest, digestOf } from "../digest.ts";
import type { Fingerprint } from "../fingerprint.ts";
import type { StudyFolder } from "../study/folder.ts";
import { readIfPresent, readSealed, writeAtomically, writeSealed } from "./files.ts";
import type { ResultRecord, Store } from "./store.ts";

/** Written beside each stage's own files. */
export const ABOUT_FILE = "about.json";
const ABOUT_FORMAT = 1;

/** What `artifacts/<stage>/` shows. */
interface Shown {
  fingerprint: Fingerprint;
  files: Record<string, Digest>;
}

function aboutText({ fingerprint, origin, summary, warnings, files }: ResultRecord): string {
  const about = { format: ABOUT_FORMAT, stage: fingerprint.stage, origin, summary, warnings, sha256: files };
  return `${JSON.stringify(about, null, 2)}\n`;
}

/** The copies of results that people open. Nothing is ever computed from them. */
export class Artifacts {
  constructor(
    readonly folder: StudyFolder,
    readonly store: Store,
  ) {}

  shown(stage: string): Shown | undefined {
    const shown = readSealed<Shown>(join(this.folder.current, `${stage}.json`));
    return typeof shown === "string" ? undefined : shown;
  }

  /** The files of this result whose copy is missing or different. */
  differences(result: ResultRecord): string[] {
    return Object.entries({ ...result.files, [ABOUT_FILE]: digestOf(aboutText(result)) })
      .filter(([file, digest]) => this.#digestOfCopy(`${result.fingerprint.stage}/${file}`) !== digest)
      .map(([file]) => file);
  }

  /** Makes the stage's folder show this result. Returns a notice for each edited copy that was set aside. */
  show(result: ResultRecord, fingerprint: Fingerprint): string[] {
    const { stage } = fingerprint;
    const before = this.shown(stage);
    const outdated = this.differences(result);
    const about = outdated.includes(ABOUT_FILE) ? this.store.put(aboutText(result)) : digestOf(aboutText(result));
    const now: Shown = { fingerprint, files: { ...result.files, [ABOUT_FILE]: about } };
    const dropped = Object.keys(before?.files ?? {}).filter((file) => !(file in now.files));

    const blocked = statSync(join(this.folder.artifacts, stage), { throwIfNoEntry: false })?.isFile();
    const inTheWay = [...(blocked ? [stage] : []), ...[...outdated, ...dropped].map((file) => `${stage}/${file}`)];
    const notices = inTheWay.flatMap((copy) => this.#setAsideIfEdited(copy, copy === stage));
    for (const file of dropped) rmSync(join(this.folder.artifacts, stage, file), { force: true });
    for (const file of outdated) {
      writeAtomically(join(this.folder.artifacts, stage, file), this.store.get(now.files[file]!), this.folder.scratch);
    }
    if (JSON.stringify(now) !== JSON.stringify(before)) {
      writeSealed(join(this.folder.current, `${stage}.json`), now, this.folder.scratch);
    }
    return notices;
  }

  /** Removes the copies of stages that have left the study, lest they pass as current. The store keeps their results. */
  keepOnly(stages: readonly string[]): string[] {
    mkdirSync(this.folder.current, { recursive: true });
    const kept = new Set(stages);
    const gone = readdirSync(this.folder.current)
      .map((file) => file.replace(/\.json$/, ""))
      .filter((stage) => !kept.has(stage));
    return gone.flatMap((stage) => {
      const files = Object.keys(this.shown(stage)?.files ?? {});
      const notices = files.flatMap((file) => this.#setAsideIfEdited(`${stage}/${file}`));
      for (const file of files) rmSync(join(this.folder.artifacts, stage, file), { force: true });
      try {
        rmdirSync(join(this.folder.artifacts, stage));
      } catch {
        // The folder is gone already, or holds files of the user's own.
      }
      rmSync(join(this.folder.current, `${stage}.json`), { force: true });
      return notices;
    });
  }

  /** `copy` is a path within `artifacts/`. */
  #digestOfCopy(copy: string): Digest | undefined {
    const bytes = readIfPresent(join(this.folder.artifacts, copy));
    return bytes && digestOf(bytes);
  }

  /** What the store does not know is somebody's work, so it is moved and not overwritten. */
  #setAsideIfEdited(copy: string, evenIfKnown = false): string[] {
    const path = join(this.folder.artifacts, copy);
    const digest = this.#digestOfCopy(copy);
    const found = lstatSync(path, { throwIfNoEntry: false });
    if (found === undefined || (digest && this.store.has(digest) && !evenIfKnown)) return [];
    const aside = `.edited/${(digest ?? digestOf(String(found.ino))).slice(0, 8)}/${copy}`;
    mkdirSync(dirname(join(this.folder.artifacts, aside)), { recursive: true });
    renameSync(path, join(this.folder.artifacts, aside));
    return [`artifacts/${copy} had been edited. That version is now artifacts/${aside}.`];
  }
}
