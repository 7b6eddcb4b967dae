import { lstatSync, realpathSync, rmSync } from "node:fs";
import { hostname } from "node:os";
import { join, resolve } from "node:path";
import type { CacheKey, Digest } from "../digest.ts";
import { InputError } from "../errors.ts";
import { CONFIG_NAME, StudyFolder } from "../study/folder.ts";
import { Artifacts } from "./artifacts.ts";
import { type Claim, claimPath, claimPaths, keysNeeded } from "./claims.ts";
import { exists, namesIn } from "./files.ts";
import { withStore } from "./sharing.ts";
import { objectsOf, Store } from "./store.ts";

export interface CollectOptions {
  dryRun: boolean;
  /** The folders of other studies whose claims are to end. */
  forget: readonly string[];
  onWait(): void;
}

export interface Tally {
  results: number;
  files: number;
  bytes: number;
}

export interface Collection {
  freed: Tally;
  kept: Tally;
  /** The other studies whose results were kept. One that is `gone` is of this machine, and no longer in its folder. */
  others: { host: string; folder: string; gone: boolean }[];
}

/** Frees what no current result and no release needs, of any study that uses the store. It loads no config. */
export async function collectGarbage(folder: StudyFolder, options: CollectOptions): Promise<Collection> {
  const store = new Store(folder.store);
  store.checkFormat();
  const collect = async (): Promise<Collection> => {
    const { keys, others, ended } = rootsOf(folder, store, options.forget);
    const needed = pathsNeeded(store, keys);
    const collection = { freed: { results: 0, files: 0, bytes: 0 }, kept: { results: 0, files: 0, bytes: 0 }, others };
    // Only names that a store would write are touched, in case its folder holds other things too.
    const results = matching(store.root, ["results", /^[0-9a-f]{2}$/, /^[0-9a-f]{62}\.json$/]);
    const rest = [
      ...matching(store.root, ["objects", /^[0-9a-f]{2}$/, /^[0-9a-f]{62}$/]),
      ...matching(store.root, ["scratch", /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/]),
      ...matching(store.root, ["slurm-jobs", /^[0-9a-f]{16}$/]),
    ];
    // Records go before objects, so that a kill leaves no record that names a missing object.
    for (const [i, path] of [...results, ...rest, ...ended].entries()) {
      const tally = needed.has(path) ? collection.kept : collection.freed;
      if (i < results.length) tally.results++;
      measure(path, tally);
      if (!needed.has(path) && !options.dryRun) rmSync(path, { recursive: true, force: true });
    }
    return collection;
  };
  if (options.dryRun || !exists(store.root)) return collect();
  return withStore(store, { alone: true, shared: folder.sharesStore, onWait: options.onWait }, collect);
}

function rootsOf(
  own: StudyFolder,
  store: Store,
  forget: readonly string[],
): Pick<Collection, "others"> & { keys: CacheKey[]; ended: string[] } {
  const neededIn = (root: string): CacheKey[] => keysNeeded(new Artifacts(new StudyFolder(root), store));
  const keys = [neededIn(own.root)];
  const others: Collection["others"] = [];
  const ended: string[] = [];

  // A study makes no claim on its own store, which others may share all the same.
  const real = exists(store.root) ? realpathSync(store.root) : store.root;
  const owner = resolve(real, "../..");
  if (owner !== own.root && new StudyFolder(owner).state === real) {
    keys.push(neededIn(owner));
    others.push({ host: hostname(), folder: owner, gone: false });
  }

  const unmatched = new Set(forget);
  for (const path of claimPaths(store).filter((it) => it !== claimPath(store, own))) {
    const claim = store.readSealed<Claim>(path);
    if (typeof claim === "string") {
      throw new InputError(
        `${path} is damaged, so what one study needs is unknown. Nothing was removed. ` +
          "A run of that study repairs the file; if the study is no more, delete the file.",
      );
    }
    const { host, folder } = claim;
    unmatched.delete(folder);
    if (forget.includes(folder)) {
      ended.push(path);
      continue;
    }
    keys.push(claim.keys);
    let gone = false;
    try {
      // A killed run, or a release that came by git, is not yet in the claim.
      gone = host === hostname() && !exists(join(folder, CONFIG_NAME));
      keys.push(neededIn(folder));
    } catch {
      // The study cannot be read from here, so its claim speaks for it.
    }
    others.push({ host, folder, gone });
  }
  for (const folder of unmatched) {
    throw new InputError(`No other study in ${folder} uses this store. "demersus gc --dry-run" lists those that do.`);
  }
  return { keys: keys.flat(), others, ended };
}

function pathsNeeded(store: Store, roots: readonly CacheKey[]): Set<string> {
  const paths = new Set<string>();
  const keys = new Set(roots);
  for (const key of keys) {
    const result = store.peek(key);
    if (typeof result === "string") continue;
    const rawFiles = Object.values(result.fingerprint.inputs).flatMap(({ file, digest }): Digest[] =>
      file ? [digest] : [],
    );
    paths.add(store.recordPath(key));
    for (const digest of [...objectsOf(result), ...rawFiles, ...(result.uses ?? [])])
      paths.add(store.objectPath(digest));
    for (const branch of result.branches ?? []) keys.add(branch);
  }
  return paths;
}

function matching(folder: string, [first, ...rest]: readonly (string | RegExp)[]): string[] {
  if (first === undefined) return [folder];
  const names = typeof first === "string" ? [first] : namesIn(folder).filter((name) => first.test(name));
  return names.flatMap((name) => matching(join(folder, name), rest));
}

function measure(path: string, tally: Tally): void {
  const found = lstatSync(path, { throwIfNoEntry: false });
  if (found?.isDirectory()) {
    for (const name of namesIn(path)) measure(join(path, name), tally);
  } else if (found) {
    tally.files++;
    tally.bytes += found.size;
  }
}
