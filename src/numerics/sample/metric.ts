import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { mean, total } from "../summaries.ts";

// A metric is the lower-triangular L of x = Lq, as rows in one array. The sampler moves in q, where the target is round.
// A diagonal metric is held as its diagonal alone.

function symmetric(matrix: Matrix): Matrix {
  return Matrix.add(matrix, matrix.transpose()).div(2);
}

function lowerFactor(covariance: Matrix): Matrix {
  const decomposition = new CholeskyDecomposition(symmetric(covariance));
  if (!decomposition.isPositiveDefinite())
    throw new RangeError(
      "A covariance of the sampler is not positive definite. Look for a parameter that neither the data nor a prior limits.",
    );
  return decomposition.lowerTriangularMatrix;
}

/** Applies a function to the eigenvalues of a symmetric matrix. */
function spectralMap(matrix: Matrix, map: (eigenvalue: number) => number): Matrix {
  const { eigenvectorMatrix, realEigenvalues } = new EigenvalueDecomposition(symmetric(matrix), {
    assumeSymmetric: true,
  });
  return eigenvectorMatrix.clone().mulRowVector(realEigenvalues.map(map)).mmul(eigenvectorMatrix.transpose());
}

const square = (entries: Float64Array): Matrix =>
  Matrix.from1DArray(Math.sqrt(entries.length), Math.sqrt(entries.length), entries);

/** The normal approximation at a mode. A direction with little or no curvature is given a standard deviation of 1. */
export function metricFromHessian(hessian: Float64Array): Float64Array {
  return Float64Array.from(
    lowerFactor(spectralMap(square(hessian), (curvature) => 1 / Math.max(curvature, 1))).to1DArray(),
  );
}

/** The old metric counts for this many draws, which keeps a short window from giving a singular one. */
const PRIOR_DRAWS = 5;

/** The library's own product is several times slower, and a window can hold hundreds of draws. */
function shrunkCovariance(rows: readonly Float64Array[]): Matrix {
  const n = rows[0]!.length;
  const centred = Array.from({ length: n }, (_, i) => {
    const column = new Float64Array(rows.map((row) => row[i]!));
    const centre = mean(column);
    return column.map((value) => value - centre);
  });
  const covariance = new Matrix(n, n);
  for (const [i, first] of centred.entries()) {
    for (let j = 0; j <= i; j++) {
      const second = centred[j]!;
      let products = 0;
      for (let k = 0; k < first.length; k++) products += first[k]! * second[k]!;
      const entry = (products + (i === j ? PRIOR_DRAWS : 0)) / (rows.length + PRIOR_DRAWS);
      covariance.set(i, j, entry).set(j, i, entry);
    }
  }
  return covariance;
}

function shrunkVariance(rows: readonly Float64Array[], i: number): number {
  const centre = mean(rows.map((row) => row[i]!));
  return (total(rows.map((row) => (row[i]! - centre) ** 2)) + PRIOR_DRAWS) / (rows.length + PRIOR_DRAWS);
}

/**
 * The metric after a window of positions q and gradients g: the Σ that solves Σ·cov(g)·Σ = cov(q), which minimises the
 * Fisher divergence from a standard normal. For a normal target it is exact once the draws outnumber the dimensions,
 * where cov(q) alone would need many times more.
 */
export function adaptMetric(
  metric: Float64Array,
  positions: readonly Float64Array[],
  gradients: readonly Float64Array[],
): Float64Array {
  if (metric.length === positions[0]!.length)
    return metric.map(
      (scale, i) => scale * Math.sqrt(Math.sqrt(shrunkVariance(positions, i) / shrunkVariance(gradients, i))),
    );
  const root = lowerFactor(shrunkCovariance(gradients));
  const middle = spectralMap(root.transpose().mmul(shrunkCovariance(positions)).mmul(root), Math.sqrt);
  const undo = inverse(root);
  return Float64Array.from(
    square(metric)
      .mmul(lowerFactor(undo.transpose().mmul(middle).mmul(undo)))
      .to1DArray(),
  );
}
