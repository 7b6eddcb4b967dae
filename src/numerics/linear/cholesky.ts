// Square matrices are Float64Arrays in row order. These routines sit in the optimiser's inner loop and work in place.

/**
 * Overwrites the lower triangle of a symmetric matrix with L, where LLᵀ is the matrix. Returns the number of rows
 * completed: `n` if it is positive definite. A pivot below `tolerance` times its diagonal entry counts as zero.
 */
export function cholesky(matrix: Float64Array, n: number, tolerance = 0): number {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = matrix[i * n + j]!;
      let rest = entry;
      for (let k = 0; k < j; k++) rest -= matrix[i * n + k]! * matrix[j * n + k]!;
      if (j < i) matrix[i * n + j] = rest / matrix[j * n + j]!;
      else if (rest > tolerance * Math.abs(entry)) matrix[i * n + i] = Math.sqrt(rest);
      else return i;
    }
  }
  return n;
}

/** Overwrites b with L⁻¹b. */
export function solveLower(factor: Float64Array, n: number, b: Float64Array): void {
  for (let i = 0; i < n; i++) {
    let rest = b[i]!;
    for (let k = 0; k < i; k++) rest -= factor[i * n + k]! * b[k]!;
    b[i] = rest / factor[i * n + i]!;
  }
}

/** Overwrites b with L⁻ᵀb, using the leading `rows` rows of the factor. */
export function solveUpper(factor: Float64Array, n: number, b: Float64Array, rows: number = n): void {
  for (let i = rows - 1; i >= 0; i--) {
    const solved = b[i]! / factor[i * n + i]!;
    b[i] = solved;
    for (let k = 0; k < i; k++) b[k]! -= factor[i * n + k]! * solved;
  }
}

/** The rows and columns `kept` of an n × n matrix. */
export function submatrix(
  matrix: Float64Array,
  n: number,
  kept: readonly number[],
  into: Float64Array = new Float64Array(kept.length ** 2),
): Float64Array {
  const m = kept.length;
  for (let i = 0; i < m; i++) for (let j = 0; j < m; j++) into[i * m + j] = matrix[kept[i]! * n + kept[j]!]!;
  return into;
}
