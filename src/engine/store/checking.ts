// Tells what a file holds by reading all of it. No date or size is ever taken as evidence.
import { createCipheriv, createHash, createSecretKey } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { resolve } from "node:path";
import { type Digest, digestOf } from "../digest.ts";
import { ifReadable } from "./files.ts";

// Large files pass through these, which stay in the processor's cache. Fresh memory would cost as much as the hash.
const [chunk, otherChunk] = [Buffer.allocUnsafe(1 << 17), Buffer.allocUnsafe(1 << 17)];

function reading<T>(path: string, use: (next: (into: Buffer) => Buffer) => T): T | undefined {
  return ifReadable(() => {
    const descriptor = openSync(path, "r");
    try {
      return use((into) => into.subarray(0, readSync(descriptor, into)));
    } finally {
      closeSync(descriptor);
    }
  });
}

export function digestOfFile(path: string): Digest | undefined {
  return reading(path, (next) => {
    const [first, second] = [next(chunk), next(otherChunk)];
    if (second.length === 0) return digestOf(first);
    const hash = createHash("sha256").update(first);
    for (let part = second; part.length > 0; part = next(chunk)) hash.update(part);
    return hash.digest("hex") as Digest;
  });
}

/**
 * The file's GMAC (NIST SP 800-38D) under a key and a nonce of zeros: a checksum of 128 bits, which takes a fifth of the
 * time of SHA-256. With a known key it shows damage and not forgery, so it never names or vouches for bytes in use.
 */
export function checksumOfFile(path: string): string | undefined {
  return reading(path, (next) => gmac(() => next(chunk)));
}

export function checksumOf(bytes: Uint8Array): string {
  let at = -chunk.length;
  return gmac(() => {
    at += chunk.length;
    return bytes.subarray(at, at + chunk.length);
  });
}

const [KEY, NONCE] = [createSecretKey(Buffer.alloc(16)), Buffer.alloc(12)];

function gmac(next: () => Uint8Array): string {
  const cipher = createCipheriv("aes-128-gcm", KEY, NONCE);
  for (let part = next(); part.length > 0; part = next()) cipher.setAAD(part);
  cipher.final();
  return cipher.getAuthTag().toString("hex");
}

/** A file, and either its SHA-256 or its checksum, which is half as long. */
export type Expected = [path: string, sum: string];

/** For less, a checksum takes longer to set up than SHA-256 takes in all. */
export const LARGE_BYTES = 20_000;

/** Whichever of the two `hasSum` will check sooner. */
export const sumOf = (bytes: Uint8Array): string => (bytes.length > LARGE_BYTES ? checksumOf(bytes) : digestOf(bytes));

export function hasSum(path: string, sum: string): boolean {
  return (sum.length === 64 ? digestOfFile(path) : checksumOfFile(path)) === sum;
}

export function holdsBytes(path: string, bytes: Uint8Array): boolean {
  const same = reading(path, (next) => {
    let at = 0;
    for (let part = next(chunk); part.length > 0; part = next(chunk)) {
      if (!part.equals(bytes.subarray(at, at + part.length))) return false;
      at += part.length;
    }
    return at === bytes.length;
  });
  return same === true;
}

/** Several times quicker than hashing the second file. It may say no wrongly, after a short read, but never yes. */
export function sameBytes(path: string, other: string): boolean {
  const same = reading(path, (next) =>
    reading(other, (nextOther) => {
      for (;;) {
        const part = next(chunk);
        if (!part.equals(nextOther(otherChunk))) return false;
        if (part.length === 0) return true;
      }
    }),
  );
  return same === true;
}

/** A file or folder that differs from what was read. `now` tells one edit of it from the next. */
export interface Edit {
  path: string;
  now: Digest | undefined;
}

/** Compares files, by their path from `root`, with the bytes that were read from them. Undefined stands for no file. */
export function editsAmong(root: string, files: Iterable<[string, Uint8Array | undefined]>): Edit[] {
  return [...files].flatMap(([path, bytes]) => {
    const now = digestOfFile(resolve(root, path));
    return now === (bytes && digestOf(bytes)) ? [] : [{ path, now }];
  });
}
