import { existsSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { type CacheKey, type Digest, digestOf } from "../digest.ts";
import type { Encoded } from "../encoding.ts";
import { errorCode, InputError } from "../errors.ts";
import type { Fingerprint } from "../fingerprint.ts";
import type { Origin } from "../origin.ts";
import { checksumOf, type Expected, hasSum, holdsBytes, LARGE_BYTES, sumOf } from "./checking.ts";
import { exists, namesIn, readIfReadable, readSealed, seal, writeAtomically } from "./files.ts";
import { looksPacked, packed, unpacked } from "./packing.ts";

/**
 * The version of a new store's layout and records, which docs/store.md describes. Format 1 has no packed objects. A store
 * keeps the format that it has, so that colleagues who share one need not all upgrade at once.
 */
const STORE_FORMAT = 2;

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
  /** Of the files of those that are packed. `checksums` is of their own bytes, which their copies hold. */
  packedChecksums?: Record<Digest, string>;
}

export const objectsOfValue = ({ digest, blobs }: StoredValue): Digest[] => [digest, ...blobs];
export const objectsOf = ({ value, files }: Product): Digest[] => [...objectsOfValue(value), ...Object.values(files)];

/** Equal for two products that give the same value and files. */
export const contentOf = ({ value, files }: Product): string => JSON.stringify([value.digest, files]);

export const objectName = (digest: Digest): string => `objects/${digest.slice(0, 2)}/${digest.slice(2)}`;
const recordName = (key: CacheKey): string => `results/${key.slice(0, 2)}/${key.slice(2)}.json`;

/** Bytes under their own hash, and result records under the hash of their fingerprint. All is checked when read. */
export class Store {
  readonly scratch: string;
  /** The files that were found lost or damaged. */
  readonly damaged = new Set<string>();
  #format: number | undefined;

  constructor(readonly root: string) {
    this.scratch = join(root, "scratch");
  }

  /** Refuses a store in a format that this version does not know. Returns whether the store states its format. */
  checkFormat(): boolean {
    const stated = this.readSealed<{ format: number }>(join(this.root, "format.json"));
    if (typeof stated === "string") return false;
    this.#format = stated.format;
    if ([1, STORE_FORMAT].includes(stated.format)) return true;
    throw new InputError(
      `The store in ${this.root} has format ${stated.format}, and this version of demersus reads formats ` +
        `1 and ${STORE_FORMAT}. Upgrade demersus, or move that folder away to compute everything afresh.`,
    );
  }

  prepareForWriting(): void {
    if (!this.checkFormat()) this.write(join(this.root, "format.json"), seal({ format: STORE_FORMAT }));
  }

  /** Pass the digest if it is known already. An object that is there but damaged is replaced. */
  put(content: string | Uint8Array, digest: Digest = digestOf(content)): Digest {
    const path = this.objectPath(digest);
    if (existsSync(path) && this.#intact(digest)) return digest;
    const bytes = typeof content === "string" ? Buffer.from(content) : content;
    const file = packed(bytes);
    if (file !== bytes && this.#format === undefined) this.checkFormat();
    this.write(path, this.#format === STORE_FORMAT ? file : bytes);
    return digest;
  }

  /** A raw file is never packed, since every run compares it with the one in `raw-data/`. */
  putRaw(bytes: Uint8Array, digest: Digest): void {
    const path = this.objectPath(digest);
    if (!existsSync(path) || !(holdsBytes(path, bytes) || this.#intact(digest))) this.write(path, bytes);
  }

  putValue({ text, blobs }: Encoded): StoredValue {
    return { blobs: [...blobs].map(([digest, bytes]) => this.put(bytes, digest)), digest: this.put(text) };
  }

  get(digest: Digest): Buffer {
    const path = this.objectPath(digest);
    let file = readIfReadable(path);
    if (file === undefined) {
      this.refresh(path);
      file = readIfReadable(path);
    }
    const bytes = file && unpacked(file, digest);
    if (bytes) return bytes;
    throw new Error(`Object ${digest} of the store was lost or damaged during the run. Run again to recompute it.`);
  }

  has(digest: Digest): boolean {
    return exists(this.objectPath(digest));
  }

  /** Call this only when every object that the record names is in the store: the record is what makes a result exist. */
  record(result: ResultRecord): void {
    const content: ResultRecord = { ...result, checksums: undefined, packedChecksums: undefined };
    for (const digest of new Set(objectsOf(result))) {
      const file = readIfReadable(this.objectPath(digest));
      const bytes = file && (file.length > LARGE_BYTES || looksPacked(file)) && unpacked(file, digest);
      if (!bytes) continue;
      if (bytes.length > LARGE_BYTES) {
        content.checksums ??= {};
        content.checksums[digest] = checksumOf(bytes);
      }
      if (bytes === file) continue;
      content.packedChecksums ??= {};
      content.packedChecksums[digest] = sumOf(file);
    }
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
    return objectsOf(result).filter(
      (digest) => !this.#intact(digest, result.packedChecksums?.[digest] ?? result.checksums?.[digest]),
    ).length === 0
      ? result
      : "damaged";
  }

  /** What `find` would check of this record, by paths from the store's folder. */
  expected(result: ResultRecord): Expected[] {
    const { key, checksums, packedChecksums } = result;
    return [
      [recordName(key), digestOf(seal(result))],
      ...objectsOf(result).map((it): Expected => [objectName(it), packedChecksums?.[it] ?? checksums?.[it] ?? it]),
    ];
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
    return join(this.root, objectName(digest));
  }

  recordPath(key: CacheKey): string {
    return join(this.root, recordName(key));
  }

  #intact(digest: Digest, checksum?: string): boolean {
    const path = this.objectPath(digest);
    let intact = hasSum(path, checksum ?? digest);
    if (!intact) {
      // It may be packed, or have been packed again by another version of zlib.
      const file = readIfReadable(path);
      intact = file !== undefined && unpacked(file, digest) !== undefined;
    }
    if (!intact) this.damaged.add(path);
    return intact;
  }
}
