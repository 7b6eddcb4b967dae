// In a store of format 2, an object that is worth it is kept in fewer bytes, still under the hash of its own bytes.
import { constants, deflateRawSync, gunzipSync, gzipSync, type ZlibOptions } from "node:zlib";
import { type Digest, digestOf } from "../digest.ts";
import { asSingles, fromSingles, holdsSingles } from "./singles.ts";

/** Less would save no block on the disk, and more would be held in memory twice over. */
const [LEAST_BYTES, MOST_BYTES] = [4096, 200e6];
const SAMPLE_BYTES = 16_384;

/** Columns of digits have no repeats to find, and coding them by frequency alone is both quicker and smaller. */
const WAYS: ZlibOptions[] = [{ strategy: constants.Z_HUFFMAN_ONLY }, { level: 4 }];

/** Unrounded random draws and PNG files do not shrink, which a sample from the middle shows at little cost. */
export function packed(bytes: Uint8Array): Uint8Array {
  if (bytes.length < LEAST_BYTES || bytes.length > MOST_BYTES) return bytes;
  const singles = asSingles(bytes);
  if (singles) return singles;
  const start = Math.max(0, (bytes.length - SAMPLE_BYTES) >> 1);
  const sample = bytes.subarray(start, start + SAMPLE_BYTES);
  const sizes = WAYS.map((way) => deflateRawSync(sample, way).length);
  const least = Math.min(...sizes);
  return least > 0.8 * sample.length ? bytes : gzipSync(bytes, WAYS[sizes.indexOf(least)]);
}

const isGzip = (file: Uint8Array): boolean => file[0] === 0x1f && file[1] === 0x8b;

export const looksPacked = (file: Uint8Array): boolean => isGzip(file) || holdsSingles(file);

/** The bytes that have this digest, or undefined if the file is damaged. A result may itself be a gzip file. */
export function unpacked(file: Buffer, digest: Digest): Buffer | undefined {
  if (looksPacked(file)) {
    try {
      const bytes = isGzip(file) ? gunzipSync(file, { maxOutputLength: MOST_BYTES }) : fromSingles(file);
      if (digestOf(bytes) === digest) return bytes;
    } catch {
      // The hash decides.
    }
  }
  return digestOf(file) === digest ? file : undefined;
}
