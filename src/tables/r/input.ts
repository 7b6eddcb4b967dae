// The numbers and bytes of R's serialisation, in its three encodings: XDR, little-endian and text.
// Every length is checked against the bytes that are left, so a damaged one never allocates anything.

export class Damaged extends Error {}

export const NA_INTEGER = -(2 ** 31);

export interface Input {
  /** The bytes that `text` gives positions in. */
  readonly bytes: Buffer;
  integer(): number;
  integers(length: number): (i: number) => number;
  /** The bytes of the numbers, for a class that keeps something else in them. */
  doubles(length: number): { view: DataView; littleEndian: boolean };
  /** Passes over a string, and gives its position. */
  text(length: number): number;
  skipRaw(length: number): void;
  /** Refuses a count of items that the rest of the file is too short for. */
  expect(items: number): void;
  isAtEnd(): boolean;
}

export function binaryInput(bytes: Buffer, start: number, littleEndian: boolean): Input {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let position = start;
  const take = (size: number): number => {
    if (size < 0 || size > bytes.length - position) throw new Damaged();
    position += size;
    return position - size;
  };
  return {
    bytes,
    integer: () => view.getInt32(take(4), littleEndian),
    integers(length) {
      const first = take(4 * length);
      return (i) => view.getInt32(first + 4 * i, littleEndian);
    },
    doubles: (length) => ({
      view: new DataView(bytes.buffer, bytes.byteOffset + take(8 * length), 8 * length),
      littleEndian,
    }),
    text: take,
    skipRaw: take,
    expect(items) {
      if (items < 0 || 4 * items > bytes.length - position) throw new Damaged();
    },
    isAtEnd: () => position === bytes.length,
  };
}

const ESCAPES: Record<string, string> = { n: "\n", t: "\t", v: "\v", b: "\b", r: "\r", f: "\f", a: "\x07" };

function doubleOf(word: string): number {
  if (/^-?\d+(\.\d+)?(e[+-]\d+)?$/.test(word)) return Number(word);
  if (word === "NA" || word === "NaN") return Number.NaN;
  if (/^-?Inf$/.test(word)) return Number(`${word}inity`);
  const [, sign, whole, fraction = "", power] = /^(-?)0x([\da-f])(?:\.([\da-f]{1,13}))?p([+-]\d+)$/.exec(word) ?? [];
  if (!whole) throw new Damaged();
  return (sign ? -1 : 1) * (Number.parseInt(whole + fraction, 16) / 16 ** fraction.length) * 2 ** Number(power);
}

/** Of `ascii = TRUE`. Each item is one word, since spaces within a string are escaped. */
export function textInput(original: Buffer, start: number): Input {
  // Strings are unescaped where they stand.
  const bytes = Buffer.from(original);
  let position = start;
  const skipSpace = (): void => {
    while (bytes[position]! <= 32) position++;
  };
  const word = (): string => {
    skipSpace();
    const from = position;
    while (bytes[position]! > 32) position++;
    if (position === from) throw new Damaged();
    return bytes.toString("latin1", from, position);
  };
  const integer = (): number => {
    const digits = word();
    if (digits !== "NA" && !/^-?\d{1,10}$/.test(digits)) throw new Damaged();
    return digits === "NA" ? NA_INTEGER : Number(digits) | 0;
  };
  const expect = (items: number): void => {
    if (items < 0 || 2 * items > bytes.length - position) throw new Damaged();
  };
  return {
    bytes,
    integer,
    integers(length) {
      expect(length);
      const values = new Int32Array(length).map(integer);
      return (i) => values[i]!;
    },
    doubles(length) {
      expect(length);
      const view = new DataView(new ArrayBuffer(8 * length));
      for (let i = 0; i < length; i++) view.setFloat64(8 * i, doubleOf(word()));
      return { view, littleEndian: false };
    },
    text(length) {
      if (length === 0) return position;
      const escaped = word();
      const plain = escaped.replace(/\\(?:([0-7]{1,3})|(.))/g, (_, octal?: string, letter?: string) =>
        octal ? String.fromCharCode(Number.parseInt(octal, 8)) : (ESCAPES[letter!] ?? letter!),
      );
      if (plain.length !== length) throw new Damaged();
      bytes.write(plain, position - escaped.length, "latin1");
      return position - escaped.length;
    },
    skipRaw(length) {
      for (let i = 0; i < length; i++) word();
    },
    expect,
    isAtEnd() {
      skipSpace();
      return position === bytes.length;
    },
  };
}
