// Brings files that are known by their hash into a folder. Nothing that is already there is touched.
import { randomUUID } from "node:crypto";
import { constants, copyFileSync, linkSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import pLimit from "p-limit";
import { errorCode, messageOf, writeFailure } from "../errors.ts";
import { digestOfFile } from "../store/checking.ts";
import { exists, ifReadable, makeFolder } from "../store/files.ts";
import { staysInside } from "../study/data-package.ts";
import { mostRawBytes, type WantedFile } from "../study/raw-data.ts";
import { copiesUnder } from "./copies.ts";
import { download, type Patience, usualPatience } from "./download.ts";

export interface FetchReport {
  path: string;
  /** A file that `differs` was there already, with other contents, and has been left alone. */
  outcome: "present" | "downloaded" | "copied" | "differs" | "failed";
  /** Why it failed, as a clause. */
  reason?: string;
}

export type FetchEvent =
  | { type: "received"; path: string; bytes: number; of: number }
  | { type: "retrying"; path: string; reason: string }
  | { type: "finished"; report: FetchReport };

export interface FetchOptions {
  /** Look under this folder, and use no network. */
  from?: string;
  onEvent?(event: FetchEvent): void;
  patience?: Patience;
}

const AT_ONCE = 4;

/** Unlike a rename, a link fails if a file has appeared meanwhile. Some file systems have no links. */
function writeIfAbsent(path: string, content: Uint8Array): boolean {
  const draft = join(dirname(path), `.fetching-${randomUUID()}`);
  try {
    makeFolder(dirname(path));
    writeFileSync(draft, content, { flush: true });
    try {
      linkSync(draft, path);
    } catch {
      copyFileSync(draft, path, constants.COPYFILE_EXCL);
    }
    return true;
  } catch (error) {
    if (errorCode(error) === "EEXIST" && exists(path)) return false;
    throw writeFailure(path, error);
  } finally {
    if (exists(draft)) rmSync(draft);
  }
}

function compare(path: string, { bytes, sha256 }: WantedFile): "present" | "differs" {
  const stats = ifReadable(() => statSync(path));
  if (!stats?.isFile()) throw new Error("a folder or a broken link is in its place");
  return stats.size === bytes && digestOfFile(path) === sha256 ? "present" : "differs";
}

/** A file that cannot be had is reported, and does not stop the others. */
export function fetchFiles(
  root: string,
  files: readonly WantedFile[],
  { from, onEvent = () => {}, patience = usualPatience }: FetchOptions = {},
): Promise<FetchReport[]> {
  const copyOf = from === undefined ? undefined : copiesUnder(from);
  const contentOf = (file: WantedFile): Buffer | Promise<Buffer> => {
    const { path, address, bytes } = file;
    if (copyOf) return copyOf(file);
    if (address === undefined) throw new Error("it has no address, so only --from can supply it");
    return download({ ...file, address }, patience, {
      received: (soFar) => onEvent({ type: "received", path, bytes: soFar, of: bytes }),
      retrying: (reason) => onEvent({ type: "retrying", path, reason }),
    });
  };
  const bring = async (file: WantedFile): Promise<FetchReport["outcome"]> => {
    if (!staysInside(file.path)) throw new Error("its path leaves the study's folder");
    if (file.bytes > mostRawBytes.own) throw new Error(`it is over the limit of ${mostRawBytes.own / 1e6} MB`);
    const target = join(root, file.path);
    if (exists(target) || !writeIfAbsent(target, await contentOf(file))) return compare(target, file);
    return copyOf ? "copied" : "downloaded";
  };
  return pLimit(AT_ONCE).map(files, async (file) => {
    const { path } = file;
    const report = await bring(file).then(
      (outcome): FetchReport => ({ path, outcome }),
      (error): FetchReport => ({ path, outcome: "failed", reason: messageOf(error).replace(/\.$/, "") }),
    );
    onEvent({ type: "finished", report });
    return report;
  });
}
