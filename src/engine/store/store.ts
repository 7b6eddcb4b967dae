import { existsSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { type CacheKey, type Digest, digestOf } from "../digest.ts";
import type { Encoded } from "../encoding.ts";
import { errorCode, InputError } from "../errors.ts";
import type { Fingerprint } from "../fingerprint.ts";
import type { Origin } from "../origin.ts";
import { checksumOfFile, digestOfFile } from "./checking.ts";
import { exists, namesIn, readIfReadable, readSealed, seal, writeAtomically } from "./files.ts";

/** The version of the store's layout and records. docs/store.md describes it. */
export const STORE_FORMAT = 1;

export interface StoredValue {
  digest: Digest;
  blobs: Digest[];
}

/** What a stage or a branch produced. */
export interface Product {
  value: StoredValue;
  files: Record<string, Digest>;
  origin: Origin;
  warnings: string[];
  summary?: string;
}

export interface ResultRecord extends Product {
  key: CacheKey;
  fingerprint: Fingerprint;
  /** The results that a branching stage gathered. */
  branches?: CacheKey[];
  /** The objects of its code, its settings, its supplied inputs and its split. Serving the result needs none of them. */
  uses?: Digest[];
  /** Of its large objects, so that every run can afford to look for damage in them. */
  checksums?: Record<Digest, string>;
}

const LARGE_BYTES = 20_000;

export const objectsOfValue = ({ digest, blobs }: StoredValue): Digest[] => [digest, ...blobs];
export const objectsOf = ({ value, files }: Product): Digest[] => [...objectsOfValue(value), ...Object.values(files)];

/** Bytes under their own hash, and result records under the hash of their fingerprint. All is checked when read. */
export class Store {
  readonly scratch: string;
  /** The files that were found lost or damaged. */
  readonly damaged = new Set<string>();

  constructor(readonly root: string) {
    this.scratch = join(root, "scratch");
  }

  /** Refuses a store in a format that this version does not know. Returns whether the store states its format. */
  checkFormat(): boolean {
    const stated = this.readSealed<{ format: number }>(join(this.root, "format.json"));
    if (typeof stated === "string") return false;
    if (stated.format === STORE_FORMAT) return true;
    throw new InputError(
      `The store in ${this.root} has format ${stated.format}, and this version of demersus reads format ` +
        `${STORE_FORMAT}. Upgrade demersus, or move that folder away to compute everything afresh.`,
    );
  }

  prepareForWriting(): void {
    if (!this.checkFormat()) this.write(join(this.root, "format.json"), seal({ format: STORE_FORMAT }));
  }

  /** Pass the digest if it is known already. An object that is there but damaged is replaced. */
  put(content: string | Uint8Array, digest: Digest = digestOf(content)): Digest {
    const path = this.objectPath(digest);
    if (!existsSync(path) || !this.#intact(digest)) this.write(path, content);
    return digest;
  }

  putValue({ text, blobs }: Encoded): StoredValue {
    return { blobs: [...blobs].map(([digest, bytes]) => this.put(bytes, digest)), digest: this.put(text) };
  }

  get(digest: Digest): Buffer {
    const path = this.objectPath(digest);
    let bytes = readIfReadable(path);
    if (bytes === undefined) {
      this.refresh(path);
      bytes = readIfReadable(path);
    }
    if (bytes && digestOf(bytes) === digest) return bytes;
    throw new Error(`Object ${digest} of the store was lost or damaged during the run. Run again to recompute it.`);
  }

  has(digest: Digest): boolean {
    return exists(this.objectPath(digest));
  }

  /** Call this only when every object that the record names is in the store: the record is what makes a result exist. */
  record(result: ResultRecord): void {
    const checksums = objectsOf(result).flatMap((digest) => {
      const path = this.objectPath(digest);
      const checksum = (statSync(path, { throwIfNoEntry: false })?.size ?? 0) > LARGE_BYTES && checksumOfFile(path);
      return checksum && this.#intact(digest) ? [[digest, checksum]] : [];
    });
    const content = { ...result, checksums: checksums.length > 0 ? Object.fromEntries(checksums) : undefined };
    this.write(this.recordPath(result.key), seal(content));
  }

  /** The record alone, without a look at its objects. */
  peek(key: CacheKey): ResultRecord | "absent" | "damaged" {
    const result = this.readSealed<ResultRecord>(this.recordPath(key));
    if (typeof result === "string" || result.key === key) return result;
    this.damaged.add(this.recordPath(key));
    return "damaged";
  }

  find(key: CacheKey): ResultRecord | "absent" | "damaged" {
    const result = this.peek(key);
    if (typeof result === "string") return result;
    return objectsOf(result).filter((digest) => !this.#intact(digest, result.checksums?.[digest])).length === 0
      ? result
      : "damaged";
  }

  /** A network file system remembers for a while that a name was missing. Listing its folders makes it look again. */
  refresh(path: string): void {
    for (const folder of [dirname(dirname(path)), dirname(path)]) namesIn(folder);
  }

  readSealed<T extends object>(path: string): T | "absent" | "damaged" {
    const content = readSealed<T>(path);
    if (content === "damaged") this.damaged.add(path);
    return content;
  }

  /** Whatever damage stands in the way is removed: a folder in the file's place, or a file in its folder's. */
  write(path: string, content: string | Uint8Array): void {
    try {
      writeAtomically(path, content, this.scratch);
    } catch (error) {
      const obstacle = { EISDIR: path, ENOTDIR: dirname(path) }[String(errorCode(error))];
      if (obstacle === undefined || obstacle === this.root) throw error;
      rmSync(obstacle, { recursive: obstacle === path, force: true });
      writeAtomically(path, content, this.scratch);
    }
  }

  objectPath(digest: Digest): string {
    return join(this.root, "objects", digest.slice(0, 2), digest.slice(2));
  }

  recordPath(key: CacheKey): string {
    return join(this.root, "results", key.slice(0, 2), `${key.slice(2)}.json`);
  }

  #intact(digest: Digest, checksum?: string): boolean {
    const path = this.objectPath(digest);
    const intact = checksum ? checksumOfFile(path) === checksum : digestOfFile(path) === digest;
    if (!intact) this.damaged.add(path);
    return intact;
  }
}
