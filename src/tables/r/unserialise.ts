// R's serialisation, versions 2 and 3 ("R Internals", section 1.8). Code and environments are walked past, never run.
import { isUtf8 } from "node:buffer";
import { legacyText } from "../decode.ts";
import { BARE, FLAG, LINKED, LINKED_IN_CODE, T } from "./codes.ts";
import { binaryInput, Damaged, type Input, NA_INTEGER, textInput } from "./input.ts";
import { type Attributes, fromRecipe, type RValue } from "./values.ts";

export class TooIntricate extends Error {}
export class OtherVersion extends Error {}

const ATTRIBUTES_KEPT = ["names", "class", "levels", "row.names", "tzone", "dim"];
/**
 * For each depth, the longest list whose items are kept: a frame's columns, then the fields of a POSIXlt column. Fitted
 * models and the like lie deeper, and cost no memory.
 */
const LONGEST_KEPT = [20_000, 12];
/** As a depth: nothing is kept. */
const PASS = Number.POSITIVE_INFINITY;
const MOST = { nesting: 600, kept: 300_000, references: 1_000_000, nameBytes: 10_000 } as const;

const other = (what: string): RValue => ({ type: "other", what });
const [NULL, PASSED, CODE, ENVIRONMENT] = ["NULL", "an object", "R code", "an environment"].map(other) as [
  RValue,
  RValue,
  RValue,
  RValue,
];

class Reader {
  readonly #references: RValue[] = [];
  #nesting = 0;
  #kept = 0;

  constructor(
    readonly input: Input,
    readonly onGuess: () => void,
  ) {}

  /** `depth` is the number of lists that the item lies within. */
  item(depth: number, flags: number = this.input.integer()): RValue {
    return this.#nested(() => {
      if (depth !== PASS && ++this.#kept > MOST.kept) throw new TooIntricate();
      const type = flags & 0xff;
      if (LINKED.includes(type)) return this.#linked(flags, () => depth);
      const whole = this.#withoutAttributes(type, flags, depth);
      if (whole) return whole;
      const value = this.#body(type, depth);
      return flags & FLAG.attributes ? { ...value, attributes: this.#attributes(depth) } : value;
    });
  }

  #nested<Result>(read: () => Result): Result {
    if (++this.#nesting > MOST.nesting) throw new TooIntricate();
    const result = read();
    this.#nesting--;
    return result;
  }

  #remember(value: RValue): RValue {
    if (this.#references.push(value) > MOST.references) throw new TooIntricate();
    return value;
  }

  /** The types that have no attributes, or have them in a place of their own. */
  #withoutAttributes(type: number, flags: number, depth: number): RValue | undefined {
    const { input } = this;
    switch (type) {
      case T.null:
        return NULL;
      case T.reference: {
        const value = this.#references[(flags >>> 8 || input.integer()) - 1];
        if (!value) throw new Damaged();
        return value;
      }
      case T.symbol: {
        if ((input.integer() & 0xff) !== T.string) throw new Damaged();
        const length = input.integer();
        if (length > MOST.nameBytes) throw new Damaged();
        const start = input.text(Math.max(0, length));
        return this.#remember({ type: "symbol", name: legacyText(input.bytes.subarray(start, start + length)) });
      }
      case T.persistent:
      case T.package:
      case T.namespace:
        input.integer();
        this.#strings(input.integer(), PASS);
        return this.#remember(ENVIRONMENT);
      case T.environment:
        input.integer();
        this.#remember(ENVIRONMENT);
        // Its enclosure, frame, hash table and attributes.
        for (let part = 0; part < 4; part++) this.item(PASS);
        return ENVIRONMENT;
      case T.recipe: {
        const about = this.item(depth);
        const state = this.item(depth);
        const attributes = this.#attributes(depth);
        if (depth === PASS) return PASSED;
        if (about.type !== "pairs" || about.items[0]?.type !== "symbol") throw new Damaged();
        return { ...fromRecipe(about.items[0].name, state), attributes };
      }
      default:
        return BARE.includes(type) ? ENVIRONMENT : undefined;
    }
  }

  #body(type: number, depth: number): RValue {
    const { input } = this;
    switch (type) {
      case T.logical:
      case T.integer: {
        const length = this.#length();
        const stored = input.integers(length);
        const at = (i: number): number => (stored(i) === NA_INTEGER ? Number.NaN : stored(i));
        return { type: type === T.logical ? "logical" : "integer", length, at };
      }
      case T.double: {
        const length = this.#length();
        const { view, littleEndian } = input.doubles(length);
        const at = (i: number): number => view.getFloat64(8 * i, littleEndian);
        return { type: "double", length, at, bits: (i) => view.getBigInt64(8 * i, littleEndian) };
      }
      case T.character:
        return this.#strings(this.#length(), depth);
      case T.list:
      case T.expression: {
        const length = this.#length();
        input.expect(length);
        const items: RValue[] = [];
        for (let i = 0; i < length; i++) {
          if (length <= (LONGEST_KEPT[depth] ?? 0)) items.push(this.item(depth + 1));
          else this.item(PASS);
        }
        return { type: "list", length, items };
      }
      case T.complex:
        input.doubles(2 * this.#length());
        return other("a vector of complex numbers");
      case T.raw:
        input.skipRaw(this.#length());
        return other("a vector of raw bytes");
      case T.string:
      case T.special:
      case T.builtIn:
        input.text(Math.max(0, input.integer()));
        return CODE;
      case T.byteCode:
        input.integer();
        this.#byteCode();
        return CODE;
      case T.pointer:
        this.#remember(PASSED);
        this.item(PASS);
        this.item(PASS);
        return PASSED;
      case T.weakReference:
        return this.#remember(PASSED);
      case T.s4:
        return other("an S4 object");
      default:
        throw new Damaged();
    }
  }

  #length(): number {
    const length = this.input.integer();
    // -1 announces over 2^31 elements, which no file within the limit has room for.
    if (length < 0) throw new Damaged();
    return length;
  }

  #strings(length: number, depth: number): RValue {
    const { input, onGuess } = this;
    input.expect(2 * length);
    // For each string: its flags, its length and its position.
    const index = new Int32Array(depth === PASS ? 0 : 3 * length);
    for (let i = 0; i < length; i++) {
      const flags = input.integer();
      const size = input.integer();
      if ((flags & 0xff) !== T.string || size < -1) throw new Damaged();
      const start = input.text(Math.max(0, size));
      if (depth === PASS) continue;
      index[3 * i] = flags;
      index[3 * i + 1] = size;
      index[3 * i + 2] = start;
    }
    const at = (i: number): string | null => {
      const [flags, size, start] = [index[3 * i]!, index[3 * i + 1]!, index[3 * i + 2]!];
      if (size < 0) return null;
      if (flags & FLAG.ascii) return input.bytes.toString("latin1", start, start + size);
      const bytes = input.bytes.subarray(start, start + size);
      // Real files have Latin-1 in strings that are marked as UTF-8.
      if (!(flags & FLAG.latin1) && !isUtf8(bytes)) onGuess();
      return legacyText(bytes);
    };
    return depth === PASS ? PASSED : { type: "character", length, at };
  }

  /** A chain of cells, taken in a loop so that a long one needs no deep stack. */
  #linked(first: number, depthOf: (tag: string | undefined) => number): RValue {
    const isData = (first & 0xff) === T.pairs;
    const chain: RValue = { type: "pairs", items: [], tags: [] };
    let flags = first;
    for (; LINKED.includes(flags & 0xff); flags = this.input.integer()) {
      if (flags & FLAG.attributes) this.item(PASS);
      const label = flags & FLAG.tag ? this.item(PASS) : undefined;
      const tag = label?.type === "symbol" ? label.name : undefined;
      const depth = isData ? depthOf(tag) : PASS;
      const item = this.item(depth);
      if (depth === PASS) continue;
      chain.items.push(item);
      chain.tags.push(tag);
    }
    this.item(PASS, flags);
    return isData ? chain : CODE;
  }

  #attributes(depth: number): Attributes {
    const flags = this.input.integer();
    const isKept = (tag: string | undefined): boolean => depth !== PASS && ATTRIBUTES_KEPT.includes(tag!);
    const chain = this.#linked(flags, (tag) => (isKept(tag) ? LONGEST_KEPT.length : PASS));
    return new Map(chain.type === "pairs" ? chain.items.map((item, i) => [chain.tags[i]!, item]) : []);
  }

  #byteCode(): void {
    this.item(PASS);
    for (let constants = this.input.integer(); constants > 0; constants--) {
      const type = this.input.integer();
      this.#nested(() => (type === T.byteCode ? this.#byteCode() : this.#callInCode(type)));
    }
  }

  #callInCode(first: number): void {
    for (let type = first; ; type = this.input.integer()) {
      if (type === T.repeat || type === T.repeated) this.input.integer();
      if (type === T.repeat) return;
      if (type === T.repeated) type = this.input.integer();
      if (!LINKED_IN_CODE.includes(type)) break;
      if (type === T.pairsWithAttributes || type === T.callWithAttributes) this.item(PASS);
      this.item(PASS);
      this.#nested(() => this.#callInCode(this.input.integer()));
    }
    this.item(PASS);
  }
}

/** A workspace's objects by name, or the one unnamed object of an .rds file. `onGuess` hears of a guessed encoding. */
export function unserialise(file: Uint8Array, onGuess: () => void): { name?: string; value: RValue }[] {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const [start, workspace, encoding] =
    /^(?:RD[ABX](\d)\r?\n)?(?:([ABX])\r?\n)?/.exec(bytes.toString("latin1", 0, 10)) ?? [];
  if (workspace && workspace !== "2" && workspace !== "3") throw new OtherVersion();
  if (!encoding) throw new Damaged();
  const input =
    encoding === "A" ? textInput(bytes, start!.length) : binaryInput(bytes, start!.length, encoding === "B");
  const version = input.integer();
  if (version !== 2 && version !== 3) throw new OtherVersion();
  // The version of R that wrote it, the oldest that can read it and, in version 3, the writer's encoding.
  input.integers(2);
  if (version === 3) input.text(input.integer());

  const value = new Reader(input, onGuess).item(0);
  if (!input.isAtEnd()) throw new Damaged();
  if (!workspace) return [{ value }];
  return value.type === "pairs" ? value.items.map((item, i) => ({ name: value.tags[i] ?? "", value: item })) : [];
}
