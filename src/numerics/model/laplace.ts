// The Laplace approximation (Skaug and Fournier 2006; Kristensen et al. 2016). With θ the other parameters, û(θ) the
// mode of the random effects and H their Hessian there, the marginal objective is
//     L(θ) = f(θ, û) + ½ ln det H − (m/2) ln 2π.

/** The random effects at their mode, for one value of θ. */
export interface EffectsMode {
  /** L(θ), which is NaN if they have no mode. */
  value: number;
  /** Overwrites b with H⁻¹b. */
  solve(b: Float64Array): Float64Array;
  /** ∂²f/∂u∂θ for the k-th θ. */
  cross(k: number): Float64Array;
  /** For each θ, its whole row of the joint Hessian. */
  outerRows(): Float64Array[];
  /** The slopes of ½ ln det H in all of x. */
  determinantSlopes(): Float64Array;
}

/** The joint objective f(θ, u). */
export interface Integrand<Mode extends EffectsMode = EffectsMode> {
  /** Positions in the model's x. */
  outer: readonly number[];
  inner: readonly number[];
  value(x: Float64Array): number;
  gradient(x: Float64Array, gradient: Float64Array): number;
  /** Moves the random effects in x to their mode. */
  findMode(x: Float64Array): Mode;
}

/** The inner problem counts as solved when a Newton step promises less than this. */
export const INNER_DECREASE = 1e-9;

/** All that is known at one value of θ. */
export interface Conditional<Mode extends EffectsMode = EffectsMode> {
  theta: Float64Array;
  /** θ and û together, in the model's order. */
  x: Float64Array;
  value: number;
  mode: Mode;
}

export function pick(from: Float64Array, positions: readonly number[]): Float64Array {
  const picked = new Float64Array(positions.length);
  for (let k = 0; k < picked.length; k++) picked[k] = from[positions[k]!]!;
  return picked;
}

export class Marginal<Mode extends EffectsMode = EffectsMode> {
  /** Inner problems start from the best point so far, moved along dû/dθ. */
  #anchor: Conditional<Mode> | undefined;
  #last: Conditional<Mode> | undefined;
  readonly #sensitivities = new WeakMap<Conditional, Float64Array[]>();

  constructor(
    readonly integrand: Integrand<Mode>,
    readonly start: Float64Array,
  ) {}

  /** The value is NaN where the random effects have no mode. */
  conditional(theta: Float64Array): Conditional<Mode> {
    if (this.#last?.theta.every((value, k) => value === theta[k])) return this.#last;
    const { integrand } = this;
    const { outer, inner } = integrand;
    const x = (this.#anchor?.x ?? this.start).slice();
    const unmoved = x.slice();
    for (const [k, i] of outer.entries()) {
      const shift = theta[k]! - x[i]!;
      const slopes = this.#anchor && this.sensitivity(this.#anchor)[k]!;
      if (slopes) for (let j = 0; j < slopes.length; j++) x[inner[j]!]! += slopes[j]! * shift;
      x[i] = theta[k]!;
      unmoved[i] = theta[k]!;
    }
    if (!Number.isFinite(integrand.value(x))) x.set(unmoved);

    const mode = integrand.findMode(x);
    const at = { theta: theta.slice(), x, value: mode.value, mode };
    if (at.value < (this.#anchor?.value ?? Number.POSITIVE_INFINITY)) this.#anchor = at;
    this.#last = at;
    return at;
  }

  /** dû/dθ = −H⁻¹·∂²f/∂u∂θ, one array for each θ. */
  sensitivity(at: Conditional): Float64Array[] {
    if (!this.#sensitivities.has(at)) {
      const moves = this.integrand.outer.map((_, k) => at.mode.solve(at.mode.cross(k)));
      for (const move of moves) for (let j = 0; j < move.length; j++) move[j] = -move[j]!;
      this.#sensitivities.set(at, moves);
    }
    return this.#sensitivities.get(at)!;
  }

  /** Exact. */
  gradient({ x, mode }: Conditional): Float64Array {
    const { outer, inner } = this.integrand;
    const slopes = new Float64Array(x.length);
    this.integrand.gradient(x, slopes);
    const more = mode.determinantSlopes();
    for (let i = 0; i < x.length; i++) slopes[i]! += more[i]!;
    const pull = mode.solve(pick(slopes, inner));
    return Float64Array.from(outer, (i, k) => {
      const cross = mode.cross(k);
      let slope = slopes[i]!;
      for (let j = 0; j < cross.length; j++) slope -= pull[j]! * cross[j]!;
      return slope;
    });
  }

  /** The Hessian of f(θ, û(θ)): all of L's but for the determinant's part. */
  profileHessian(at: Conditional): Float64Array {
    const { outer, inner } = this.integrand;
    const rows = at.mode.outerRows();
    const hessian = new Float64Array(outer.length * outer.length);
    for (const [k, moves] of this.sensitivity(at).entries()) {
      for (const [l, row] of rows.entries()) {
        let entry = rows[k]![outer[l]!]!;
        for (let j = 0; j < inner.length; j++) entry += moves[j]! * row[inner[j]!]!;
        hessian[k * outer.length + l] = entry;
      }
    }
    return hessian;
  }
}
