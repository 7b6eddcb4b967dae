/** The design cannot give trustworthy estimates. `columns` are those that repeat what the others hold. */
export class IllConditionedError extends Error {
  override readonly name = "IllConditionedError";

  constructor(readonly columns: readonly number[]) {
    super(`The design is ill-conditioned: column ${columns.join(", ")} is almost a combination of the others.`);
  }
}

export interface LeastSquares {
  estimates: number[];
  /** The diagonal of (XᵀX)⁻¹. */
  unscaledVariances: number[];
  residuals: number[];
  rss: number;
}

/** With columns of unit length, a pivot this small leaves fewer than about six correct digits. */
const SMALLEST_PIVOT = 1e-10;

function dotFrom(start: number, a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let i = start; i < a.length; i++) total += a[i]! * b[i]!;
  return total;
}

/** Householder QR with column pivoting (Businger and Golub 1965), on columns scaled to unit length. */
export function leastSquares(design: readonly (readonly number[])[], response: readonly number[]): LeastSquares {
  if (design.some((column) => column.length !== response.length)) {
    throw new RangeError("Each column of the design needs one entry for each response.");
  }
  if (![response, ...design].every((column) => column.every(Number.isFinite))) {
    throw new RangeError("Least squares needs finite numbers.");
  }
  const columns = design.map((column, index) => {
    const scale = Math.sqrt(dotFrom(0, column, column)) || 1;
    return { index, scale, entries: column.map((entry) => entry / scale) };
  });
  const rotated = [...response];
  const p = columns.length;

  for (let k = 0; k < p; k++) {
    const norms = columns.slice(k).map(({ entries }) => Math.sqrt(dotFrom(k, entries, entries)));
    const norm = Math.max(...norms);
    if (norm < SMALLEST_PIVOT) throw new IllConditionedError(columns.slice(k).map(({ index }) => index));
    columns.splice(k, 0, ...columns.splice(k + norms.indexOf(norm), 1));

    const pivot = columns[k]!.entries;
    const reflector = [...pivot];
    reflector[k]! += pivot[k]! < 0 ? -norm : norm;
    const halfSquare = dotFrom(k, reflector, reflector) / 2;
    for (const target of [...columns.slice(k).map(({ entries }) => entries), rotated]) {
      const share = dotFrom(k, reflector, target) / halfSquare;
      for (let i = k; i < target.length; i++) target[i]! -= share * reflector[i]!;
    }
  }

  const backSubstitute = (b: number[]): number[] => {
    for (let i = p - 1; i >= 0; i--) {
      for (let j = i + 1; j < p; j++) b[i]! -= columns[j]!.entries[i]! * b[j]!;
      b[i]! /= columns[i]!.entries[i]!;
    }
    return b;
  };
  const solution = backSubstitute(rotated.slice(0, p));
  const inverse = columns.map((_, j) => backSubstitute(columns.map((_other, i) => Number(i === j))));
  const estimates = new Array<number>(p);
  const unscaledVariances = new Array<number>(p);
  for (const [k, { index, scale }] of columns.entries()) {
    estimates[index] = solution[k]! / scale;
    unscaledVariances[index] = inverse.reduce((total, column) => total + column[k]! ** 2, 0) / scale ** 2;
  }
  const residuals = response.map((y, i) => design.reduce((rest, column, j) => rest - column[i]! * estimates[j]!, y));
  return { estimates, unscaledVariances, residuals, rss: dotFrom(p, rotated, rotated) };
}
