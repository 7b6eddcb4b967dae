// Doubles that single precision holds exactly, such as rounded random draws, take about 3.2 bytes each in the store.
// docs/store.md gives the layout.
import { constants, gunzipSync, gzipSync } from "node:zlib";

const MARK = Buffer.from("\0f32");
const HEADER_BYTES = 8;

export const holdsSingles = (file: Uint8Array): boolean => MARK.equals(file.subarray(0, MARK.length));

/** Undefined unless `fromSingles` would give back every bit. */
export function asSingles(bytes: Uint8Array): Buffer | undefined {
  if (bytes.length % 8 !== 0) return undefined;
  const count = bytes.length / 8;
  const doubles = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // A NaN is never equal, which is as well, since its bits might not survive.
  for (let at = 0; at < bytes.length; at += 8)
    if (Math.fround(doubles.getFloat64(at, true)) !== doubles.getFloat64(at, true)) return undefined;
  const file = Buffer.allocUnsafe(HEADER_BYTES + 3 * count);
  file.writeUInt32LE(count, MARK.copy(file));
  const [single, highest] = [new Float32Array(1), new Uint8Array(count)];
  const bits = new Uint32Array(single.buffer);
  for (let i = 0, at = HEADER_BYTES; i < count; i++) {
    single[0] = doubles.getFloat64(8 * i, true);
    const word = bits[0]!;
    file[at++] = word;
    file[at++] = word >>> 8;
    file[at++] = word >>> 16;
    highest[i] = word >>> 24;
  }
  // Only the sign and the exponent repeat.
  return Buffer.concat([file, gzipSync(highest, { strategy: constants.Z_HUFFMAN_ONLY })]);
}

/** It may throw if the file is damaged. */
export function fromSingles(file: Buffer): Buffer {
  const count = file.readUInt32LE(MARK.length);
  const highest = gunzipSync(file.subarray(HEADER_BYTES + 3 * count), { maxOutputLength: count, chunkSize: 1 << 18 });
  const bytes = Buffer.allocUnsafe(8 * count);
  const doubles = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const single = new Float32Array(1);
  const bits = new Uint32Array(single.buffer);
  for (let i = 0, at = HEADER_BYTES; i < count; i++, at += 3) {
    bits[0] = file[at]! | (file[at + 1]! << 8) | (file[at + 2]! << 16) | (highest[i]! << 24);
    doubles.setFloat64(8 * i, single[0]!, true);
  }
  return bytes;
}
