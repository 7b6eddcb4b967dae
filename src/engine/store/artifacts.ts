import { existsSync, lstatSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join, posix, relative } from "node:path";
import { type CacheKey, type Digest, digestOf } from "../digest.ts";
import { writeFailure } from "../errors.ts";
import { type Fingerprint, keyOf } from "../fingerprint.ts";
import type { StudyFolder } from "../study/folder.ts";
import { checksumOfFile, digestOfFile, type Expected, sameBytes } from "./checking.ts";
import {
  clearPlace,
  type Draft,
  draft,
  exists,
  makeFolder,
  namesIn,
  readIfReadable,
  renameWithRetry,
  seal,
  whenFree,
} from "./files.ts";
import { ABOUT_FILE, canNameResultFile } from "./names.ts";
import type { ResultRecord, Store } from "./store.ts";

const ABOUT_FORMAT = 1;

type Files = Record<string, Digest>;

/** What `artifacts/<stage>/` shows. */
interface Shown {
  fingerprint: Fingerprint;
  files: Files;
}

function aboutText({ fingerprint, origin, summary, warnings, files }: ResultRecord): string {
  const about = { format: ABOUT_FORMAT, stage: fingerprint.stage, origin, summary, warnings, sha256: files };
  return `${JSON.stringify(about, null, 2)}\n`;
}

/** From the study's folder. */
export const copiesOf = ({ fingerprint, files }: ResultRecord): string[] =>
  Object.keys(files).map((file) => `artifacts/${fingerprint.stage}/${file}`);

/** The copies of results that people open. Nothing is ever computed from them. */
export class Artifacts {
  readonly #shown = new Map<string, Shown | undefined>();

  constructor(
    readonly folder: StudyFolder,
    readonly store: Store,
  ) {}

  shown(stage: string): Shown | undefined {
    if (!this.#shown.has(stage)) {
      const shown = this.store.readSealed<Shown>(this.#notePath(stage));
      this.#shown.set(stage, typeof shown === "object" && shown.fingerprint?.stage === stage ? shown : undefined);
    }
    return this.#shown.get(stage);
  }

  shownKeys(): CacheKey[] {
    return this.#stages().flatMap((stage) => {
      const shown = this.shown(stage);
      return shown ? [keyOf(shown.fingerprint)] : [];
    });
  }

  /** What each file of a stage's folder must hold, with the note of it, by its path from `artifacts/`. */
  expected(result: ResultRecord): Expected[] {
    const { stage } = result.fingerprint;
    const shown = this.shown(stage)!;
    return [
      [relative(this.folder.artifacts, this.#notePath(stage)), digestOf(seal(shown))],
      ...Object.entries(shown.files).map(
        ([file, digest]): Expected => [`${stage}/${file}`, result.checksums?.[digest] ?? digest],
      ),
    ];
  }

  /** The files of this result whose copy is missing or different. The result's objects must have been checked. */
  differences(result: ResultRecord): string[] {
    const copy = (file: string): string => this.#path(`${result.fingerprint.stage}/${file}`);
    // A checksum spares reading the object a second time.
    const looksSame = (path: string, digest: Digest, checksum = result.checksums?.[digest]): boolean =>
      checksum ? checksumOfFile(path) === checksum : sameBytes(path, this.store.objectPath(digest));
    const differing = Object.entries(result.files).flatMap(([file, digest]) =>
      existsSync(copy(file)) && (looksSame(copy(file), digest) || digestOfFile(copy(file)) === digest) ? [] : [file],
    );
    const aboutStands = existsSync(copy(ABOUT_FILE)) && digestOfFile(copy(ABOUT_FILE)) === digestOf(aboutText(result));
    return aboutStands ? differing : [...differing, ABOUT_FILE];
  }

  /**
   * Makes the stage's folder show this result, and tells of each edited copy that is set aside. All is drafted before
   * anything is removed, so a full disk leaves the old result whole. All that is outdated is removed before the new is
   * noted, and noted before it appears, so a kill leaves neither a mixture nor a file that no note lists.
   */
  show(result: ResultRecord, fingerprint: Fingerprint, tell: (notice: string) => void): void {
    const { stage } = fingerprint;
    const about = aboutText(result);
    const now: Shown = { fingerprint, files: { ...result.files, [ABOUT_FILE]: digestOf(about) } };
    const outdated = this.differences(result);
    const listed = this.#listed(stage);
    const { scratch } = this.folder;
    const drafts: Draft[] = [];
    try {
      if (JSON.stringify(now) !== JSON.stringify(this.shown(stage))) {
        clearPlace(this.#notePath(stage));
        drafts.push(draft(this.#notePath(stage), seal(now), scratch));
      }
      for (const file of outdated) {
        const content = file === ABOUT_FILE ? about : this.store.get(now.files[file]!);
        drafts.push(draft(this.#path(`${stage}/${file}`), content, scratch));
      }
      const dropped = Object.keys(listed).filter((file) => !Object.hasOwn(now.files, file));
      this.#drop(stage, dropped, listed, tell);
      for (const file of outdated) this.#remove(`${stage}/${file}`, listed[file], tell);
      for (const file of outdated) this.#clearFoldersOf(`${stage}/${file}`, tell);
      for (const drafted of drafts) drafted.publish();
    } catch (error) {
      for (const drafted of drafts) drafted.discard();
      throw error;
    }
    this.#shown.set(stage, now);
  }

  /** Removes the copies of stages that have left the study, lest they pass as current. The store keeps their results. */
  keepOnly(stages: readonly string[], tell: (notice: string) => void): void {
    const kept = new Set(stages);
    for (const stage of this.#stages().filter((name) => !kept.has(name))) {
      const listed = this.#listed(stage);
      this.#drop(stage, Object.keys(listed), listed, tell);
      rmSync(this.#notePath(stage), { recursive: true, force: true });
    }
  }

  #stages(): string[] {
    return namesIn(this.folder.current).flatMap((file) => /^([\w-]+)\.json$/.exec(file)?.[1] ?? []);
  }

  /** The copies that were last made for a stage. If the note of them is lost, the folder's about.json stands in. */
  #listed(stage: string): Files {
    const shown = this.shown(stage);
    const path = this.#path(`${stage}/${ABOUT_FILE}`);
    if (shown || !exists(path)) return shown?.files ?? {};
    try {
      const about = readIfReadable(path)!;
      const files = Object.entries(JSON.parse(about.toString()).sha256 as Files);
      return {
        ...Object.fromEntries(files.filter(([file]) => canNameResultFile(file))),
        [ABOUT_FILE]: digestOf(about),
      };
    } catch {
      return {};
    }
  }

  /** `copy` is a path within `artifacts/`. One that is not as it was written is somebody's work, and is moved. */
  #remove(copy: string, written: Digest | undefined, tell: (notice: string) => void): void {
    const path = this.#path(copy);
    if (exists(path) && (written === undefined || digestOfFile(path) !== written)) this.#setAside(copy, tell);
    try {
      if (exists(path)) whenFree(() => rmSync(path));
    } catch (error) {
      throw writeFailure(path, error);
    }
  }

  #clearFoldersOf(copy: string, tell: (notice: string) => void): void {
    for (let folder = posix.dirname(copy); folder !== "."; folder = posix.dirname(folder)) {
      const path = this.#path(folder);
      if (exists(path) && !statSync(path, { throwIfNoEntry: false })?.isDirectory()) this.#setAside(folder, tell);
    }
  }

  /** Removes copies for good, with the folders that they leave empty. */
  #drop(stage: string, files: readonly string[], listed: Files, tell: (notice: string) => void): void {
    for (const file of files) {
      this.#remove(`${stage}/${file}`, listed[file], tell);
      try {
        for (let at = posix.dirname(`${stage}/${file}`); at !== "."; at = posix.dirname(at)) rmdirSync(this.#path(at));
      } catch {
        // The folder is gone already, or holds other files.
      }
    }
  }

  #setAside(copy: string, tell: (notice: string) => void): void {
    const path = this.#path(copy);
    const aside = `.edited/${(digestOfFile(path) ?? digestOf(String(lstatSync(path).ino))).slice(0, 8)}/${copy}`;
    try {
      makeFolder(dirname(this.#path(aside)));
      renameWithRetry(path, this.#path(aside));
    } catch (error) {
      throw writeFailure(path, error);
    }
    tell(`artifacts/${copy} had been edited. That version is now artifacts/${aside}.`);
  }

  #path(copy: string): string {
    return join(this.folder.artifacts, copy);
  }

  #notePath(stage: string): string {
    return join(this.folder.current, `${stage}.json`);
  }
}
