// The Laplace approximation (Skaug and Fournier 2006; Kristensen et al. 2016). With θ the other parameters, û(θ) the
// mode of the random effects and H their Hessian there, the marginal objective is
//     L(θ) = f(θ, û) + ½ ln det H − (m/2) ln 2π.
import { cholesky, solveLower, solveUpper, submatrix } from "../linear/cholesky.ts";
import { minimise } from "../optimise/minimise.ts";
import type { Objective } from "../optimise/objective.ts";
import type { CompiledModel } from "./compiled-model.ts";

/** All that is known at one value of θ. */
export interface Conditional {
  theta: Float64Array;
  /** θ and û together, in the model's order. */
  x: Float64Array;
  value: number;
  /** The random effects' rows of the joint Hessian, and the Cholesky factor of H. */
  rows: Float64Array;
  factor: Float64Array;
}

/** The inner problem counts as solved when a Newton step promises less than this. */
const INNER_DECREASE = 1e-9;

export class Marginal {
  /** Positions in the model's x. */
  readonly outer: number[];
  readonly inner: number[];
  /** Inner problems start from the best point so far, moved along dû/dθ. */
  #anchor: { at: Conditional; sensitivity: Float64Array[] } | undefined;
  #last: Conditional | undefined;

  constructor(
    readonly compiled: CompiledModel,
    readonly start: Float64Array,
  ) {
    const positions = [...compiled.free.keys()];
    this.outer = positions.filter((i) => !compiled.free[i]!.random);
    this.inner = positions.filter((i) => compiled.free[i]!.random);
  }

  /** The value is NaN where the random effects have no mode. */
  conditional(theta: Float64Array): Conditional {
    if (this.#last?.theta.every((value, k) => value === theta[k])) return this.#last;
    const { compiled, outer, inner } = this;
    const [n, m] = [this.start.length, inner.length];
    const x = Float64Array.from(this.#anchor?.at.x ?? this.start);
    const unmoved = Float64Array.from(x);
    for (const [k, i] of outer.entries()) {
      const shift = theta[k]! - x[i]!;
      for (const [j, slope] of this.#anchor?.sensitivity[k]?.entries() ?? []) x[inner[j]!]! += slope * shift;
      x[i] = theta[k]!;
      unmoved[i] = theta[k]!;
    }
    if (!Number.isFinite(compiled.value(x))) x.set(unmoved);

    const rows = new Float64Array(n * n);
    const slopes = new Float64Array(n);
    const place = (u: Float64Array): Float64Array => {
      for (let j = 0; j < m; j++) x[inner[j]!] = u[j]!;
      return x;
    };
    const problem: Objective = {
      value: (u) => compiled.value(place(u)),
      expand(u, gradient, hessian) {
        const value = compiled.gradient(place(u), slopes);
        compiled.hessianRows(x, inner, rows);
        submatrix(rows, n, inner, hessian);
        for (let j = 0; j < m; j++) gradient[j] = slopes[inner[j]!]!;
        return value;
      },
    };
    const unbounded = (sign: number): Float64Array => new Float64Array(m).fill(sign * Number.POSITIVE_INFINITY);
    const from = Float64Array.from(inner, (i) => x[i]!);
    const mode = minimise(problem, { start: from, lower: unbounded(-1), upper: unbounded(1), nearMinimum: true });
    place(mode.x);

    const factor = mode.hessian;
    let value = cholesky(factor, m) === m ? mode.value - (m / 2) * Math.log(2 * Math.PI) : Number.NaN;
    for (let j = 0; j < m; j++) value += Math.log(factor[j * m + j]!);
    solveLower(factor, m, mode.gradient);
    if (!(Math.hypot(...mode.gradient) ** 2 < 2 * INNER_DECREASE)) value = Number.NaN;

    const at: Conditional = { theta: Float64Array.from(theta), x, value, rows, factor };
    if (value < (this.#anchor?.at.value ?? Number.POSITIVE_INFINITY))
      this.#anchor = { at, sensitivity: this.sensitivity(at) };
    this.#last = at;
    return at;
  }

  /** dû/dθ = −H⁻¹·∂²f/∂u∂θ, one array for each θ. */
  sensitivity(at: Conditional): Float64Array[] {
    return this.outer.map((i) =>
      this.solve(
        at,
        Float64Array.from(this.inner, (j) => -at.rows[j * at.x.length + i]!),
      ),
    );
  }

  /** Overwrites b with H⁻¹b. */
  solve({ factor }: Conditional, b: Float64Array): Float64Array {
    solveLower(factor, b.length, b);
    solveUpper(factor, b.length, b);
    return b;
  }

  /** Exact. With H⁻¹ = Σ vvᵀ, the slopes of ln det H are those of Σ vᵀHv with each v held. */
  gradient(at: Conditional): Float64Array {
    const { compiled, outer, inner } = this;
    const directions = inner.map((_, k) => {
      const v = Float64Array.from(inner, (_other, j) => Number(j === k));
      solveUpper(at.factor, inner.length, v);
      return v;
    });
    const slopes = new Float64Array(at.x.length);
    compiled.gradient(at.x, slopes);
    for (const [i, slope] of compiled.curvatureSlopes(at.x, directions).entries()) slopes[i]! += slope / 2;
    const pull = this.solve(
      at,
      Float64Array.from(inner, (j) => slopes[j]!),
    );
    return Float64Array.from(outer, (i) =>
      inner.reduce((slope, j, k) => slope - pull[k]! * at.rows[j * at.x.length + i]!, slopes[i]!),
    );
  }

  /** The Hessian of f(θ, û(θ)): all of L's but for the determinant's part. */
  profileHessian(at: Conditional): Float64Array {
    const { outer, inner } = this;
    const n = at.x.length;
    this.compiled.hessianRows(at.x, outer, at.rows);
    const hessian = submatrix(at.rows, n, outer);
    for (const [k, moves] of this.sensitivity(at).entries()) {
      for (const [l, i] of outer.entries()) {
        for (let j = 0; j < inner.length; j++)
          hessian[k * outer.length + l]! += moves[j]! * at.rows[i * n + inner[j]!]!;
      }
    }
    return hessian;
  }
}
