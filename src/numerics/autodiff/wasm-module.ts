// The few parts of the WebAssembly binary format (core specification, chapter 5) that straight-line code needs.

const F64 = 0x7c;

export const opcodes = {
  end: 0x0b,
  call: 0x10,
  localGet: 0x20,
  localSet: 0x21,
  localTee: 0x22,
  load: 0x2b,
  store: 0x39,
  i32Const: 0x41,
  f64Const: 0x44,
  select: 0x1b,
  equal: 0x61,
  abs: 0x99,
  max: 0xa5,
  neg: 0x9a,
  sqrt: 0x9f,
  add: 0xa0,
  sub: 0xa1,
  mul: 0xa2,
  div: 0xa3,
} as const;

/** A growing buffer of bytes. */
export class Bytes {
  #buffer = Buffer.allocUnsafe(256);
  #length = 0;

  get written(): Uint8Array {
    return this.#buffer.subarray(0, this.#length);
  }

  byte(value: number): this {
    this.#reserve(1);
    this.#buffer[this.#length++] = value;
    return this;
  }

  /** LEB128. */
  unsigned(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.byte((rest & 0x7f) | 0x80);
    return this.byte(rest);
  }

  float64(value: number): this {
    this.#reserve(8);
    this.#length = this.#buffer.writeDoubleLE(value, this.#length);
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    this.#reserve(values.length);
    this.#buffer.set(values, this.#length);
    this.#length += values.length;
    return this;
  }

  /** Its length, then its bytes. */
  sized({ written }: Bytes): this {
    return this.unsigned(written.length).bytes(written);
  }

  name(text: string): this {
    return this.sized(new Bytes().bytes(Buffer.from(text)));
  }

  #reserve(more: number): void {
    if (this.#length + more <= this.#buffer.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.#length + more));
    larger.set(this.written);
    this.#buffer = larger;
  }
}

export interface ModuleParts {
  /** Functions of one or two doubles, taken from the import object's `math` and called by position. */
  imports: readonly { name: string; arity: 1 | 2 }[];
  locals: number;
  memoryBytes: number;
  body: Bytes;
}

/** A module that exports its `memory` and one function, `run`, without arguments. */
export function assembleModule({ imports, locals, memoryBytes, body }: ModuleParts): Uint8Array {
  const module = new Bytes().bytes([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
  const section = (id: number, entries: Bytes[]): void => {
    const content = new Bytes().unsigned(entries.length);
    for (const entry of entries) content.bytes(entry.written);
    module.byte(id).sized(content);
  };
  const entry = (...bytes: number[]): Bytes => new Bytes().bytes(bytes);
  const code = entry(1).unsigned(locals).byte(F64).bytes(body.written).byte(opcodes.end);
  const imported = imports.map(({ name, arity }) => entry().name("math").name(name).bytes([0, arity]));

  // A function's type is numbered by its arity.
  section(1, [entry(0x60, 0, 0), entry(0x60, 1, F64, 1, F64), entry(0x60, 2, F64, F64, 1, F64)]);
  section(2, imported);
  section(3, [entry(0)]);
  section(5, [entry(0).unsigned(Math.ceil(memoryBytes / 65536))]);
  section(7, [entry().name("run").byte(0).unsigned(imports.length), entry().name("memory").bytes([2, 0])]);
  section(10, [entry().sized(code)]);
  return module.written;
}
