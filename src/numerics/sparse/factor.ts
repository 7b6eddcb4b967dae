import type { Pattern } from "./pattern.ts";

/** LLᵀ of a sparse symmetric matrix. Vectors are in the variables' own order. */
export class SparseFactor {
  private constructor(
    readonly pattern: Pattern,
    readonly lower: Float64Array,
  ) {}

  /** Left-looking (Davis 2006, section 4.8). It overwrites the matrix, and is undefined unless that is positive definite. */
  static of(pattern: Pattern, matrix: Float64Array): SparseFactor | undefined {
    const { size, starts, rows } = pattern;
    const column = new Float64Array(size);
    // Each finished column waits in the list of the next row that it reaches, at the entry `reached`.
    const waiting = new Int32Array(size).fill(-1);
    const behind = new Int32Array(size);
    const reached = new Int32Array(size);
    const advance = (k: number, entry: number): void => {
      if (entry === starts[k + 1]) return;
      reached[k] = entry;
      behind[k] = waiting[rows[entry]!]!;
      waiting[rows[entry]!] = k;
    };
    for (let j = 0; j < size; j++) {
      const first = starts[j]!;
      const end = starts[j + 1]!;
      for (let p = first; p < end; p++) column[rows[p]!] = matrix[p]!;
      for (let k = waiting[j]!; k >= 0; ) {
        const next = behind[k]!;
        const factor = matrix[reached[k]!]!;
        for (let p = reached[k]!, last = starts[k + 1]!; p < last; p++) column[rows[p]!]! -= factor * matrix[p]!;
        advance(k, reached[k]! + 1);
        k = next;
      }
      if (!(column[j]! > 1e-13 * matrix[first]! && column[j]! > 0)) return undefined;
      const root = Math.sqrt(column[j]!);
      for (let p = first; p < end; p++) matrix[p] = column[rows[p]!]! / root;
      advance(j, first + 1);
    }
    return new SparseFactor(pattern, matrix);
  }

  get halfLogDeterminant(): number {
    const { size, starts } = this.pattern;
    // With Kahan's correction, as a million like terms would otherwise round the same way.
    let total = 0;
    let lost = 0;
    for (let j = 0; j < size; j++) {
      const term = Math.log(this.lower[starts[j]!]!) - lost;
      lost = total + term - total - term;
      total += term;
    }
    return total;
  }

  /** Overwrites b with the matrix's inverse times b. */
  solve(b: Float64Array): Float64Array {
    const { size, starts, rows, order } = this.pattern;
    const { lower } = this;
    const x = new Float64Array(size);
    for (let j = 0; j < size; j++) {
      const solved = (x[j]! + b[order[j]!]!) / lower[starts[j]!]!;
      x[j] = solved;
      for (let p = starts[j]! + 1; p < starts[j + 1]!; p++) x[rows[p]!]! -= lower[p]! * solved;
    }
    for (let j = size - 1; j >= 0; j--) {
      let rest = x[j]!;
      for (let p = starts[j]! + 1; p < starts[j + 1]!; p++) rest -= lower[p]! * x[rows[p]!]!;
      x[j] = rest / lower[starts[j]!]!;
      b[order[j]!] = x[j]!;
    }
    return b;
  }

  /** The inverse at the entries of the pattern, and no others (Takahashi, Fagan and Chin 1973). */
  selectedInverse(): Float64Array {
    const { pattern, lower } = this;
    const { size, starts, rows } = pattern;
    const inverse = new Float64Array(lower.length);
    for (let j = size - 1; j >= 0; j--) {
      const diagonal = starts[j]!;
      const end = starts[j + 1]!;
      for (let p = diagonal + 1; p < end; p++) {
        const k = rows[p]!;
        let at = starts[k]!;
        let sum = lower[p]! * inverse[at]!;
        for (let q = p + 1; q < end; q++) {
          if (rows[++at] !== rows[q]) at = pattern.seek(rows[q]!, at, starts[k + 1]!);
          sum += lower[q]! * inverse[at]!;
          inverse[q]! += lower[p]! * inverse[at]!;
        }
        inverse[p]! += sum;
      }
      let rest = 1 / lower[diagonal]!;
      for (let p = diagonal + 1; p < end; p++) {
        inverse[p]! /= -lower[diagonal]!;
        rest -= lower[p]! * inverse[p]!;
      }
      inverse[diagonal] = rest / lower[diagonal]!;
    }
    return inverse;
  }
}
