import { cholesky, solveLower, solveUpper, submatrix } from "../linear/cholesky.ts";
import { type Bounds, type Expansion, unheld } from "./objective.ts";

const ESCAPE_LENGTHS = [1, 1 / 4, 1 / 16, 1 / 64, 1 / 256, 1 / 1024, 1 / 4096, 1 / 16384, 1 / 65536];

/** Proposes trial points from the quadratic model. It owns its work space, since it runs thousands of times a fit. */
export class NewtonStepper {
  readonly trial: Float64Array;
  readonly #factor: Float64Array;
  readonly #step: Float64Array;

  constructor(readonly bounds: Bounds) {
    const n = bounds.lower.length;
    this.trial = new Float64Array(n);
    this.#factor = new Float64Array(n * n);
    this.#step = new Float64Array(n);
  }

  /**
   * Sets `trial` by solving (H + damping·diag(scale))·step = −gradient. A coordinate that would cross its bound is
   * pinned there and the rest are solved again. Returns the decrease that the model predicts, or NaN if the damped
   * Hessian is not positive definite.
   */
  propose(at: Expansion, scale: Float64Array, damping: number): number {
    const { x, gradient, hessian } = at;
    const { trial, bounds } = this;
    const n = x.length;
    const pinned: number[] = [];
    trial.set(x);
    for (let moving = unheld(at, bounds); moving.length > 0; ) {
      const m = moving.length;
      const factor = submatrix(hessian, n, moving, this.#factor);
      for (let k = 0; k < m; k++) {
        const i = moving[k]!;
        factor[k * m + k]! += damping * scale[i]!;
        let slope = gradient[i]!;
        for (const j of pinned) slope += hessian[i * n + j]! * (trial[j]! - x[j]!);
        this.#step[k] = -slope;
      }
      if (cholesky(factor, m) < m) return Number.NaN;
      solveLower(factor, m, this.#step);
      solveUpper(factor, m, this.#step);
      moving = moving.filter((i, k) => {
        const free = x[i]! + this.#step[k]!;
        trial[i] = this.#clamp(free, i);
        if (trial[i] !== free) pinned.push(i);
        return trial[i] === free;
      });
      if (moving.length === m) break;
    }
    return this.#predictedDecrease(at);
  }

  /** Trial points along a direction of negative curvature, for leaving a saddle. None if there is no such direction. */
  *escapes(at: Expansion): Generator<Float64Array> {
    const moving = unheld(at, this.bounds);
    const m = moving.length;
    const factor = submatrix(at.hessian, at.x.length, moving, this.#factor);
    const failed = cholesky(factor, m);
    if (failed === m) return;
    // With l the failed row of the factor, d = (−L⁻ᵀl, 1) has dᵀHd equal to the failed pivot.
    const direction = factor.slice(failed * m, failed * m + failed + 1).map((entry) => -entry);
    solveUpper(factor, m, direction, failed);
    direction[failed] = 1;
    // Lengths are tried in the parameters' own units, and then in those that the curvature gives.
    const inErrors = direction.map(
      (entry, k) => entry * Math.sqrt(Math.abs(at.hessian[moving[k]! * (at.x.length + 1)]!)),
    );
    const sizes = [Math.hypot(...direction), Math.hypot(...inErrors)].filter((size) => size > 0);
    for (const [size, length] of sizes.flatMap((size) => ESCAPE_LENGTHS.map((length) => [size, length] as const))) {
      for (const sign of [1, -1]) {
        this.trial.set(at.x);
        for (const [k, entry] of direction.entries()) {
          const i = moving[k]!;
          this.trial[i] = this.#clamp(at.x[i]! + (sign * length * entry) / size, i);
        }
        yield this.trial;
      }
    }
  }

  #clamp(value: number, i: number): number {
    return Math.min(Math.max(value, this.bounds.lower[i]!), this.bounds.upper[i]!);
  }

  #predictedDecrease({ x, gradient, hessian }: Expansion): number {
    const n = x.length;
    let change = 0;
    for (let i = 0; i < n; i++) {
      let slope = gradient[i]!;
      for (let j = 0; j < n; j++) slope += 0.5 * hessian[i * n + j]! * (this.trial[j]! - x[j]!);
      change += slope * (this.trial[i]! - x[i]!);
    }
    return -change;
  }
}
