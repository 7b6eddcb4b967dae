// The instructions that compiled models use (WebAssembly core specification 2.0, section 5.4).
import type { Code } from "./bytes.ts";

function unsigned(value: number): Code {
  return value < 0x80 ? value : [(value & 0x7f) | 0x80, unsigned(value >>> 7)];
}

/** Signed LEB128, of a value that is not negative. */
function signed(value: number): Code {
  return value < 0x40 ? value : [(value & 0x7f) | 0x80, signed(value >>> 7)];
}

export const get = (local: number): Code => [0x20, unsigned(local)];
export const set = (local: number, value: Code): Code => [value, 0x21, unsigned(local)];
export const call = (index: number, ...values: Code[]): Code => [values, 0x10, unsigned(index)];
/** Runs the body, and again for as long as the condition holds. */
export const repeat = (body: Code, condition: Code): Code => [0x03, 0x40, body, condition, 0x0d, 0, 0x0b];
export const unless = (condition: Code, body: Code): Code => [condition, 0x45, 0x04, 0x40, body, 0x0b];

export const i32 = {
  of: (value: number): Code => [0x41, signed(value)],
  load: (address: Code, offset: number): Code => [address, 0x28, 2, unsigned(offset)],
  below: (a: Code, b: Code): Code => [a, b, 0x49],
  add: (a: Code, b: Code): Code => [a, b, 0x6a],
  shiftLeft: (a: Code, bits: number): Code => [a, 0x41, bits, 0x74],
};

export const increase = (local: number, by: number): Code => set(local, i32.add(get(local), i32.of(by)));

/** The address to which a fixed offset is added. */
export const ORIGIN: Code = [0x41, 0];

/** What can be done alike to one double and to a pair of them. */
export interface Arithmetic {
  of(value: number): Code;
  abs(a: Code): Code;
  neg(a: Code): Code;
  sqrt(a: Code): Code;
  add(a: Code, b: Code): Code;
  sub(a: Code, b: Code): Code;
  mul(a: Code, b: Code): Code;
  div(a: Code, b: Code): Code;
  max(a: Code, b: Code): Code;
  equal(a: Code, b: Code): Code;
  below(a: Code, b: Code): Code;
  choose(condition: Code, yes: Code, no: Code): Code;
}

const bytesOf = (value: number): number[] => {
  const bytes = Buffer.allocUnsafe(8);
  bytes.writeDoubleLE(value);
  return [bytes[0]!, bytes[1]!, bytes[2]!, bytes[3]!, bytes[4]!, bytes[5]!, bytes[6]!, bytes[7]!];
};

export const f64 = {
  of: (value: number): Code => [0x44, bytesOf(value)],
  load: (address: Code, offset: number): Code => [address, 0x2b, 3, unsigned(offset)],
  store: (address: Code, offset: number, value: Code): Code => [address, value, 0x39, 3, unsigned(offset)],
  abs: (a: Code): Code => [a, 0x99],
  neg: (a: Code): Code => [a, 0x9a],
  sqrt: (a: Code): Code => [a, 0x9f],
  add: (a: Code, b: Code): Code => [a, b, 0xa0],
  sub: (a: Code, b: Code): Code => [a, b, 0xa1],
  mul: (a: Code, b: Code): Code => [a, b, 0xa2],
  div: (a: Code, b: Code): Code => [a, b, 0xa3],
  max: (a: Code, b: Code): Code => [a, b, 0xa5],
  equal: (a: Code, b: Code): Code => [a, b, 0x61],
  below: (a: Code, b: Code): Code => [a, b, 0x63],
  choose: (condition: Code, yes: Code, no: Code): Code => [yes, no, condition, 0x1b],
};

const simd = (opcode: number, ...operands: Code[]): Code => [operands, 0xfd, unsigned(opcode)];

/** Two doubles at once. A comparison gives each lane all ones or all zeros. */
export const pair = {
  of: (value: number): Code => [simd(0x0c), bytesOf(value), bytesOf(value)],
  load: (address: Code, offset: number): Code => [simd(0x00, address), 3, unsigned(offset)],
  loadTwice: (address: Code, offset: number): Code => [simd(0x0a, address), 3, unsigned(offset)],
  store: (address: Code, offset: number, value: Code): Code => [simd(0x0b, address, value), 3, unsigned(offset)],
  join: (first: Code, second: Code): Code => [simd(0x22, simd(0x14, first), second), 1],
  lane: (a: Code, lane: number): Code => [simd(0x21, a), lane],
  abs: (a: Code): Code => simd(0xec, a),
  neg: (a: Code): Code => simd(0xed, a),
  sqrt: (a: Code): Code => simd(0xef, a),
  truncate: (a: Code): Code => simd(0x7a, a),
  add: (a: Code, b: Code): Code => simd(0xf0, a, b),
  sub: (a: Code, b: Code): Code => simd(0xf1, a, b),
  mul: (a: Code, b: Code): Code => simd(0xf2, a, b),
  div: (a: Code, b: Code): Code => simd(0xf3, a, b),
  max: (a: Code, b: Code): Code => simd(0xf5, a, b),
  equal: (a: Code, b: Code): Code => simd(0x47, a, b),
  below: (a: Code, b: Code): Code => simd(0x49, a, b),
  and: (a: Code, b: Code): Code => simd(0x4e, a, b),
  andNot: (a: Code, b: Code): Code => simd(0x4f, a, b),
  or: (a: Code, b: Code): Code => simd(0x50, a, b),
  choose: (condition: Code, yes: Code, no: Code): Code => simd(0x52, yes, no, condition),
  both: (condition: Code): Code => simd(0xc3, condition),
  // On each lane's bits, as a whole number.
  shiftLeft: (a: Code, bits: number): Code => simd(0xcb, a, i32.of(bits)),
  shiftRight: (a: Code, bits: number): Code => simd(0xcd, a, i32.of(bits)),
  addBits: (a: Code, b: Code): Code => simd(0xce, a, b),
  subBits: (a: Code, b: Code): Code => simd(0xd1, a, b),
};
