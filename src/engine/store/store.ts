import { existsSync } from "node:fs";
import { join } from "node:path";
import { type CacheKey, type Digest, digestOf } from "../digest.ts";
import type { Encoded } from "../encoding.ts";
import { InputError } from "../errors.ts";
import type { Fingerprint } from "../fingerprint.ts";
import type { Origin } from "../origin.ts";
import { readIfPresent, readSealed, writeAtomically, writeSealed } from "./files.ts";

/** The version of the store's layout and records. docs/formats.md describes it. */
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
}

/** Bytes under their own hash, and result records under the hash of their fingerprint. All is checked when read. */
export class Store {
  readonly #scratch: string;

  constructor(readonly root: string) {
    this.#scratch = join(root, "scratch");
  }

  /** Refuses a store in a format that this version does not know. Returns whether the store states its format. */
  checkFormat(): boolean {
    const stated = readSealed<{ format: number }>(join(this.root, "format.json"));
    if (typeof stated === "string") return false;
    if (stated.format === STORE_FORMAT) return true;
    throw new InputError(
      `The store in ${this.root} has format ${stated.format}, and this version of demersus reads format ` +
        `${STORE_FORMAT}. Upgrade demersus, or move that folder away to compute everything afresh.`,
    );
  }

  prepareForWriting(): void {
    if (!this.checkFormat()) writeSealed(join(this.root, "format.json"), { format: STORE_FORMAT }, this.#scratch);
  }

  put(content: string | Uint8Array): Digest {
    const digest = digestOf(content);
    if (!this.#intact(digest)) writeAtomically(this.#path("objects", digest), content, this.#scratch);
    return digest;
  }

  putValue({ text, blobs }: Encoded): StoredValue {
    return { blobs: [...blobs.values()].map((bytes) => this.put(bytes)), digest: this.put(text) };
  }

  get(digest: Digest): Buffer {
    const bytes = this.#intact(digest);
    if (bytes) return bytes;
    throw new Error(`Object ${digest} of the store was lost or damaged during the run. Run again to recompute it.`);
  }

  has(digest: Digest): boolean {
    return existsSync(this.#path("objects", digest));
  }

  /** Call this only when every object that the record names is in the store: the record is what makes a result exist. */
  record(result: ResultRecord): void {
    writeSealed(this.#path("results", `${result.key}.json`), result, this.#scratch);
  }

  find(key: CacheKey): ResultRecord | "absent" | "damaged" {
    const result = readSealed<ResultRecord>(this.#path("results", `${key}.json`));
    if (typeof result === "string") return result;
    const objects = [result.value.digest, ...result.value.blobs, ...Object.values(result.files)];
    return result.key === key && objects.every((digest) => this.#intact(digest)) ? result : "damaged";
  }

  #intact(digest: Digest): Buffer | undefined {
    const bytes = readIfPresent(this.#path("objects", digest));
    return bytes && digestOf(bytes) === digest ? bytes : undefined;
  }

  #path(folder: string, name: string): string {
    return join(this.root, folder, name.slice(0, 2), name.slice(2));
  }
}
