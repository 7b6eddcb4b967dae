// A model has as many parameters as the rank of the slopes of its cell probabilities (Catchpole and Morgan 1997).
// The rank is taken at an arbitrary inner point, so an estimate that happens to be 0 or 1 is still counted.
import type { CompiledModel } from "../../numerics/model/compiled-model.ts";
import { range } from "../../numerics/summaries.ts";

/** An orthonormal basis that grows, by Gram-Schmidt. */
class Span {
  readonly #basis: Float64Array[] = [];

  /** What is left of the vector outside the span, at unit length; or nothing, if it lies within. */
  outside(vector: Float64Array): Float64Array | undefined {
    const rest = vector.slice();
    // The second pass removes the rounding error of the first.
    for (const unit of [...this.#basis, ...this.#basis]) {
      let along = 0;
      for (let i = 0; i < rest.length; i++) along += unit[i]! * rest[i]!;
      for (let i = 0; i < rest.length; i++) rest[i]! -= along * unit[i]!;
    }
    const length = Math.hypot(...rest);
    return length > 1e-8 * Math.hypot(...vector) ? rest.map((entry) => entry / length) : undefined;
  }

  /** Whether the vector was new to it. */
  add(vector: Float64Array): boolean {
    const unit = this.outside(vector);
    if (unit) this.#basis.push(unit);
    return unit !== undefined;
  }
}

export interface Identifiability {
  /** A largest set of parameters that the data can tell apart, preferring those that come first in `order`. */
  independent(order: readonly number[]): number[];
  /** Whether the data can tell the product of these parameters. */
  identifies(factors: readonly number[]): boolean;
}

export function identifiability(compiled: CompiledModel): Identifiability {
  const golden = (Math.sqrt(5) - 1) / 2;
  const point = compiled.start.map((_, i) => 0.3 + 0.4 * (((i + 1) * golden) % 1));
  const n = point.length;
  const slopes = compiled.derivedJacobian(point);
  const cells = range(0, slopes.length / n - 1);
  const rows = new Span();
  for (const cell of cells) rows.add(slopes.subarray(cell * n, (cell + 1) * n));
  return {
    independent(order) {
      const columns = new Span();
      return order.filter((i) => columns.add(Float64Array.from(cells, (cell) => slopes[cell * n + i]!)));
    },
    identifies: (factors) => !rows.outside(point.map((x, i) => (factors.includes(i) ? 1 / x : 0))),
  };
}
