import { fillReducingOrder, type Neighbours } from "./ordering.ts";

/** The most random effects that may all be linked to each other, directly or through the factorisation. */
export const MOST_LINKED = 2000;

export function tooLinked(): RangeError {
  return new RangeError(
    `The random effects are too closely linked: integrating them out is more work than ${MOST_LINKED} that all ` +
      "share one term, which is the limit. Avoid terms in the sum of all the effects, and write a random walk " +
      "in its states, not as a running sum of its steps.",
  );
}

/**
 * Where the Cholesky factor of a sparse symmetric matrix has entries, by columns, with the variables in a fill-reducing
 * order. The matrix, its factor and the needed part of its inverse are each one array in this layout.
 */
export class Pattern {
  readonly size: number;
  /** The variable in each place, and the place of each variable. */
  readonly order: Int32Array;
  readonly place: Int32Array;
  /** Column j holds the entries from starts[j] up to starts[j + 1]: its diagonal, and then the rows below in order. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;

  constructor(neighbours: Neighbours) {
    const n = neighbours.length;
    this.size = n;
    this.order = fillReducingOrder(neighbours);
    this.place = new Int32Array(n);
    for (let j = 0; j < n; j++) this.place[this.order[j]!] = j;

    // A column has the rows of the matrix, and those of its children in the elimination tree (Davis 2006, section 4.1).
    const starts = new Int32Array(n + 1);
    const rows: number[] = [];
    const [firstChild, nextChild, seenIn] = [0, 1, 2].map(() => new Int32Array(n).fill(-1)) as [
      Int32Array,
      Int32Array,
      Int32Array,
    ];
    let work = 0;
    for (let j = 0; j < n; j++) {
      const below: number[] = [];
      const include = (i: number): void => {
        if (i > j && seenIn[i] !== j) below.push(i);
        seenIn[i] = j;
      };
      for (const other of neighbours[this.order[j]!]!) include(this.place[other]!);
      for (let child = firstChild[j]!; child >= 0; child = nextChild[child]!)
        for (let k = starts[child]!; k < starts[child + 1]!; k++) include(rows[k]!);
      work += below.length * below.length;
      if (work > (MOST_LINKED * MOST_LINKED * MOST_LINKED) / 3) throw tooLinked();
      rows.push(j);
      for (const i of below.sort((a, b) => a - b)) rows.push(i);
      starts[j + 1] = rows.length;
      if (below.length === 0) continue;
      nextChild[j] = firstChild[below[0]!]!;
      firstChild[below[0]!] = j;
    }
    this.starts = starts;
    this.rows = Int32Array.from(rows);
  }

  /** Where the entry of two variables is, or −1 if there is none. */
  entry(a: number, b: number): number {
    const row = Math.max(this.place[a]!, this.place[b]!);
    const column = Math.min(this.place[a]!, this.place[b]!);
    const end = this.starts[column + 1]!;
    const found = this.seek(row, this.starts[column]!, end);
    return found < end && this.rows[found] === row ? found : -1;
  }

  /** The first entry in a range whose row is at least `row`. */
  seek(row: number, from: number, to: number): number {
    let low = from;
    for (let high = to; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.rows[middle]! < row) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
