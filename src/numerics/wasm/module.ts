// The few parts of the WebAssembly binary format (core specification, section 5.5) that compiled models need.
import { Bytes, type Code } from "./bytes.ts";
import { call, ORIGIN, pair } from "./instructions.ts";

// Node's type declarations leave WebAssembly to the DOM library.
declare const WebAssembly: {
  Memory: new (size: { initial: number }) => { buffer: ArrayBuffer; grow(pages: number): void };
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: { run(from?: number, to?: number): void } };
};

const PAGE = 65536;
/** Addresses are written as positive 32-bit numbers. */
const MOST_BYTES = 2_000_000_000;
const types = { i32: 0x7f, f64: 0x7c, pair: 0x7b };

/** A memory that is handed out in pieces and never taken back. A view is good until the next `reserve`. */
export class Memory {
  readonly wasm = new WebAssembly.Memory({ initial: 1 });
  #used = 0;

  /** The address of so many zero bytes. */
  reserve(bytes: number): number {
    const address = this.#used;
    this.#used += 16 * Math.ceil(bytes / 16);
    if (this.#used > MOST_BYTES)
      throw new RangeError(
        "The model's data and derivatives need more than 2 GB. Add up like rows, or fit it in parts.",
      );
    const size = this.wasm.buffer.byteLength;
    if (this.#used > size)
      this.wasm.grow(Math.ceil((Math.max(this.#used, Math.min(2 * size, MOST_BYTES)) - size) / PAGE));
    return address;
  }

  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.wasm.buffer, address, count);
  }

  integers(address: number, count: number): Int32Array {
    return new Int32Array(this.wasm.buffer, address, count);
  }
}

/** Every function takes two whole numbers, as locals 0 and 1, and returns nothing. */
export class Routine {
  readonly body = new Bytes();
  readonly #locals: { type: number; count: number }[] = [];
  #count = 2;

  local(type: keyof typeof types): number {
    if (this.#locals.at(-1)?.type === types[type]) this.#locals.at(-1)!.count++;
    else this.#locals.push({ type: types[type], count: 1 });
    return this.#count++;
  }

  get encoded(): Bytes {
    const code = new Bytes().unsigned(this.#locals.length);
    for (const { type, count } of this.#locals) code.unsigned(count).byte(type);
    return new Bytes().sized(code.bytes(this.body.written).byte(0x0b));
  }
}

export type Imports = Readonly<Record<string, (...values: number[]) => number>>;

/** A module in the making. It calls `imports`, which are functions of one or two doubles. */
export class Module {
  readonly #routines: Bytes[] = [];
  readonly #constants = new Map<number, number>();
  readonly #names: string[];

  constructor(
    readonly memory: Memory,
    readonly imports: Imports = {},
  ) {
    this.#names = Object.keys(imports);
  }

  callImport(name: string, ...values: Code[]): Code {
    return call(this.#names.indexOf(name), ...values);
  }

  /** A number in both lanes. V8 loads it from memory faster than it builds one. */
  constant(value: number): Code {
    if (value === 0) return pair.of(value);
    if (!this.#constants.has(value)) {
      const address = this.memory.reserve(16);
      this.memory.doubles(address, 2).fill(value);
      this.#constants.set(value, address);
    }
    return pair.load(ORIGIN, this.#constants.get(value)!);
  }

  /** Returns the number by which to call it. */
  add(routine: Routine): number {
    return this.#names.length + this.#routines.push(routine.encoded) - 1;
  }

  /** Compiles the module, and returns `main`. */
  finish(main: Routine): (from?: number, to?: number) => void {
    const exported = this.add(main);
    const bytes = new Bytes().bytes([0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
    const section = (id: number, entries: Bytes[]): void => {
      const content = new Bytes().unsigned(entries.length);
      for (const entry of entries) content.bytes(entry.written);
      bytes.byte(id).sized(content);
    };
    const entry = (...values: number[]): Bytes => new Bytes().bytes(values);
    const { i32, f64 } = types;
    const functions = this.#names.map((name) => entry().name("math").name(name).bytes([0, this.imports[name]!.length]));

    // An import's type is numbered by its arity.
    section(1, [entry(0x60, 2, i32, i32, 0), entry(0x60, 1, f64, 1, f64), entry(0x60, 2, f64, f64, 1, f64)]);
    section(2, [...functions, entry().name("own").name("memory").bytes([2, 0, 0])]);
    section(3, new Array(this.#routines.length).fill(entry(0)));
    section(7, [entry().name("run").byte(0).unsigned(exported)]);
    section(10, this.#routines);
    const given = { math: this.imports, own: { memory: this.memory.wasm } };
    return new WebAssembly.Instance(new WebAssembly.Module(bytes.written), given).exports.run;
  }
}
