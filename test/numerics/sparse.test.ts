// Expected values come from ml-matrix's dense routines, and from the fill that each kind of graph is known to need.
import fc from "fast-check";
import { CholeskyDecomposition, inverse, Matrix } from "ml-matrix";
import { expect, test } from "vitest";
import { SparseFactor } from "../../src/numerics/sparse/factor.ts";
import { Pattern } from "../../src/numerics/sparse/pattern.ts";
import { range, total } from "../../src/numerics/summaries.ts";
import { Links } from "../../src/numerics/terms/layout.ts";
import { expectWithin } from "../support/tables.ts";

function patternOf(size, pairs) {
  const links = new Links(size);
  for (const [a, b] of pairs) links.add(a, b);
  return new Pattern(links.neighbours);
}

test("for any sparse matrix, the determinant, a solve and the selected inverse are those of the dense one", () => {
  const edges = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: -9, max: 9 })), { maxLength: 70, size: "max" });
  const property = fc.property(fc.integer({ min: 1, max: 30 }), edges, (n, given) => {
    const pairs = given.map(([a, b, weight]) => [a % n, b % n, weight / 3]);
    const dense = Matrix.eye(n);
    for (const [a, b, weight] of pairs) {
      const vector = Matrix.zeros(n, 1).set(a, 0, 1).set(b, 0, weight);
      dense.add(vector.mmul(vector.transpose()));
    }
    const pattern = patternOf(n, pairs);
    const entries = range(0, n * n - 1).map((k) => [k % n, Math.floor(k / n), pattern.entry(k % n, Math.floor(k / n))]);
    const matrix = new Float64Array(pattern.rows.length);
    for (const [a, b, at] of entries) matrix[at] = dense.get(a, b);

    const factor = SparseFactor.of(pattern, matrix);
    const [expected, selected] = [inverse(dense), factor.selectedInverse()];
    expectWithin(
      factor.halfLogDeterminant,
      total(new CholeskyDecomposition(dense).lowerTriangularMatrix.diag().map(Math.log)),
      1e-9,
    );
    const misses = entries.filter(([a, b, at]) => at >= 0 && !(Math.abs(selected[at] - expected.get(a, b)) < 1e-9));
    expect(misses).toEqual([]);
    for (const [i, value] of factor.solve(new Float64Array(n).fill(1)).entries())
      expectWithin(value, total(expected.getRow(i)), 1e-9);
  });
  fc.assert(property, { seed: 3, numRuns: 80 });
});

test("a matrix that is not positive definite has no factor", () => {
  expect(SparseFactor.of(patternOf(2, [[0, 1]]), Float64Array.of(1, 2, 1))).toBeUndefined();
});

const shuffled = (i) => (i * 7919) % 5000;
test.each([
  ["a random walk, numbered in any order", range(1, 4999).map((i) => [shuffled(i - 1), shuffled(i)])],
  ["one effect that is linked to all", range(1, 4999).map((i) => [0, i])],
  ["nested effects", range(1, 4999).map((i) => [Math.floor((i - 1) / 5), i])],
])("%s has no fill", (_, pairs) => {
  expect(patternOf(5000, pairs).rows).toHaveLength(5000 + 4999);
});

test("crossed effects fill only the block of the smaller factor", () => {
  const pairs = range(50, 4999).flatMap((i) => [i % 50, (i * i) % 47, (3 * i) % 49].map((year) => [year, i]));
  expect(patternOf(5000, pairs).rows.length).toBeLessThanOrEqual(5000 + pairs.length + (50 * 49) / 2);
});

test("a grid of 60 by 60 has under a third of the fill of its band", () => {
  const pairs = range(0, 3599).flatMap((i) => [...(i % 60 ? [[i - 1, i]] : []), ...(i >= 60 ? [[i - 60, i]] : [])]);
  expect(patternOf(3600, pairs).rows.length).toBeLessThan((3600 * 60) / 3);
});
