import { solveLower } from "./cholesky.ts";

export class Diagonal {
  constructor(readonly entries: Float64Array) {}

  times(vector: Float64Array, into: Float64Array): void {
    for (let i = 0; i < vector.length; i++) into[i] = this.entries[i]! * vector[i]!;
  }

  transposeTimes(vector: Float64Array, into: Float64Array): void {
    this.times(vector, into);
  }

  solve(vector: Float64Array): void {
    for (let i = 0; i < vector.length; i++) vector[i]! /= this.entries[i]!;
  }
}

/** A lower-triangular n × n matrix, with fast products for the sampler's inner loop. */
export class LowerTriangular {
  readonly #n: number;
  readonly #transposed: Float64Array;

  /** `entries` holds whole rows, with their zeros. */
  constructor(readonly entries: Float64Array) {
    const n = Math.sqrt(entries.length);
    this.#n = n;
    this.#transposed = entries.map((_, k) => entries[(k % n) * n + Math.floor(k / n)]!);
  }

  times(vector: Float64Array, into: Float64Array): void {
    for (let row = 0; row < this.#n; row += 4) fourRows(this.entries, vector, into, row, 0, Math.min(row + 4, this.#n));
  }

  transposeTimes(vector: Float64Array, into: Float64Array): void {
    for (let row = 0; row < this.#n; row += 4) fourRows(this.#transposed, vector, into, row, row, this.#n);
  }

  solve(vector: Float64Array): void {
    solveLower(this.entries, this.#n, vector);
  }
}

/** Four sums at once hide the latency of addition. Past the last row, that row is done again. */
function fourRows(
  matrix: Float64Array,
  vector: Float64Array,
  into: Float64Array,
  row: number,
  from: number,
  to: number,
): void {
  const n = vector.length;
  const second = Math.min(row + 1, n - 1);
  const third = Math.min(row + 2, n - 1);
  const fourth = Math.min(row + 3, n - 1);
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  for (let j = from; j < to; j++) {
    const entry = vector[j]!;
    a += matrix[row * n + j]! * entry;
    b += matrix[second * n + j]! * entry;
    c += matrix[third * n + j]! * entry;
    d += matrix[fourth * n + j]! * entry;
  }
  into[row] = a;
  into[second] = b;
  into[third] = c;
  into[fourth] = d;
}
