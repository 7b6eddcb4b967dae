// The few parts of the WebAssembly binary format (core specification, chapter 5) that straight-line code needs.

const F64 = 0x7c;

export const opcodes = {
  end: 0x0b,
  call: 0x10,
  localGet: 0x20,
  localSet: 0x21,
  load: 0x2b,
  store: 0x39,
  i32Const: 0x41,
  f64Const: 0x44,
  neg: 0x9a,
  sqrt: 0x9f,
  add: 0xa0,
  sub: 0xa1,
  mul: 0xa2,
  div: 0xa3,
} as const;

/** Unsigned LEB128. */
export function unsigned(value: number): number[] {
  const bytes: number[] = [];
  let rest = value;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
  return bytes;
}

export function float64(value: number): Uint8Array {
  const bytes = new Uint8Array(8);
  new DataView(bytes.buffer).setFloat64(0, value, true);
  return bytes;
}

const sized = (bytes: number[]): number[] => unsigned(bytes.length).concat(bytes);
const vector = (items: number[][]): number[] => unsigned(items.length).concat(...items);
const name = (text: string): number[] => sized([...new TextEncoder().encode(text)]);
const section = (id: number, items: number[][]): number[] => [id].concat(sized(vector(items)));

export interface ModuleParts {
  /** Functions of one or two doubles, taken from the import object's `math` and called by position. */
  imports: readonly { name: string; arity: 1 | 2 }[];
  locals: number;
  memoryBytes: number;
  body: number[];
}

/** A module that exports its `memory` and one function, `run`, without arguments. */
export function assembleModule({ imports, locals, memoryBytes, body }: ModuleParts): Uint8Array {
  const typeOfArity = [
    [0x60, 0, 0],
    [0x60, 1, F64, 1, F64],
    [0x60, 2, F64, F64, 1, F64],
  ];
  const code = vector([[...unsigned(locals), F64]]).concat(body, opcodes.end);
  return Uint8Array.from(
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, typeOfArity),
      section(
        2,
        imports.map((entry) => [...name("math"), ...name(entry.name), 0, entry.arity]),
      ),
      section(3, [[0]]),
      section(5, [[0, ...unsigned(Math.ceil(memoryBytes / 65536))]]),
      section(7, [
        [...name("run"), 0, ...unsigned(imports.length)],
        [...name("memory"), 2, 0],
      ]),
      section(10, [sized(code)]),
    ),
  );
}
