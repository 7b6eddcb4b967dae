// Databases run to millions of rows with few distinct values, so each value is kept, and later checked, once.
import type { RawCell } from "./source.ts";

/** A list that grows, outside the heap that the garbage collector walks. */
export class Integers {
  length = 0;
  #buffer = new Int32Array(256);

  push(value: number): void {
    if (this.length === this.#buffer.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.#buffer);
      this.#buffer = larger;
    }
    this.#buffer[this.length++] = value;
  }

  values(): Int32Array {
    return this.#buffer.subarray(0, this.length);
  }
}

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash ^ (hash >>> 15);
}

/** A column's cells. With a million distinct bands, a Map spent a quarter of a whole run waiting for memory. */
export class Cells {
  readonly #distinct: RawCell[] = [];
  readonly #cells = new Integers();
  /** An open-addressed table. Each slot is a hash and then its cell's position plus 1; zero marks an empty slot. */
  #slots = new Int32Array(64);

  push(cell: RawCell): void {
    const hash = hashOf(String(cell));
    const slot = this.#find(hash, cell);
    const position = this.#slots[slot + 1] || this.#distinct.push(cell);
    this.#slots[slot] = hash;
    this.#slots[slot + 1] = position;
    this.#cells.push(position - 1);
    if (4 * this.#distinct.length > this.#slots.length) this.#grow();
  }

  /** `cells` has, for each row, the position of its cell in `distinct`. */
  gathered(): { distinct: RawCell[]; cells: Int32Array } {
    return { distinct: this.#distinct, cells: this.#cells.values() };
  }

  /** The cell's slot, or the empty one where it belongs. */
  #find(hash: number, cell?: RawCell): number {
    const slots = this.#slots;
    for (let slot = (hash << 1) & (slots.length - 1); ; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot + 1] === 0 || (slots[slot] === hash && this.#distinct[slots[slot + 1]! - 1] === cell)) return slot;
    }
  }

  #grow(): void {
    const old = this.#slots;
    this.#slots = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      const slot = this.#find(old[from]!);
      this.#slots[slot] = old[from]!;
      this.#slots[slot + 1] = old[from + 1]!;
    }
  }
}

/** How often each of the numbers below `size` occurs. */
export function tally(numbers: Int32Array, size: number): Int32Array {
  const counts = new Int32Array(size);
  for (let i = 0; i < numbers.length; i++) counts[numbers[i]!]!++;
  return counts;
}

/** Works each value out once. */
export function remembered<Value, Result>(of: (value: Value) => Result): (value: Value) => Result {
  const known = new Map<Value, Result>();
  return (value) => {
    if (!known.has(value)) known.set(value, of(value));
    return known.get(value)!;
  };
}
