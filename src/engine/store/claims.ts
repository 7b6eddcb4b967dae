// What each study needs of a store. A shared store holds a claim for each, since `gc` may run where a study is out of
// sight: on another machine, or as another user.
import { hostname } from "node:os";
import { join } from "node:path";
import { type CacheKey, digestOf } from "../digest.ts";
import { InputError, messageOf } from "../errors.ts";
import type { StudyFolder } from "../study/folder.ts";
import type { Artifacts } from "./artifacts.ts";
import { namesIn, readIfPresent, seal } from "./files.ts";
import type { Store } from "./store.ts";

export interface Claim {
  host: string;
  folder: string;
  keys: CacheKey[];
}

/** Tells a study from the others that share its store. */
export const studyId = ({ root }: StudyFolder): string => digestOf(`${hostname()}\n${root}`).slice(0, 16);

const claimsFolder = (store: Store): string => join(store.root, "studies");
export const claimPath = (store: Store, folder: StudyFolder): string =>
  join(claimsFolder(store), `${studyId(folder)}.json`);

export function claimPaths(store: Store): string[] {
  const names = namesIn(claimsFolder(store)).filter((name) => /^[0-9a-f]{16}\.json$/.test(name));
  return names.sort().map((name) => join(claimsFolder(store), name));
}

function releasedKeys(root: string): CacheKey[] {
  return namesIn(join(root, "releases")).flatMap((name) => {
    const path = join(root, "releases", name, "manifest.json");
    try {
      const bytes = name.startsWith(".") ? undefined : readIfPresent(path);
      const stages: { key?: unknown }[] = bytes ? JSON.parse(bytes.toString()).stages : [];
      const keys = Array.isArray(stages) ? stages.map(({ key }) => String(key)) : undefined;
      if (keys?.every((key) => /^[0-9a-f]{64}$/.test(key))) return keys as CacheKey[];
      throw new Error("it does not list its stages' keys");
    } catch (error) {
      throw new InputError(
        `${path} cannot be read (${messageOf(error)}), so what that release needs is unknown. ` +
          "Nothing was removed. Restore the file, or move the release away.",
      );
    }
  });
}

/** The results that a study shows under `artifacts/`, and those of its releases. */
export function keysNeeded(artifacts: Artifacts): CacheKey[] {
  return [...artifacts.shownKeys(), ...releasedKeys(artifacts.folder.root)];
}

export function updateClaim(artifacts: Artifacts): void {
  const { store, folder } = artifacts;
  const path = claimPath(store, folder);
  const before = store.readSealed<Claim>(path);
  let keys: CacheKey[];
  try {
    keys = keysNeeded(artifacts);
  } catch {
    // A damaged release stops no run, and loses nothing that it had claimed.
    keys = [...artifacts.shownKeys(), ...(typeof before === "object" ? before.keys : [])];
  }
  const claim: Claim = { host: hostname(), folder: folder.root, keys: [...new Set(keys)].sort() };
  if (JSON.stringify(claim) !== JSON.stringify(before)) store.write(path, seal(claim));
}
