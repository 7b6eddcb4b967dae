import { Diagonal, LowerTriangular } from "../linear/triangular.ts";

/** A negative log density on all of ℝⁿ. It fills `gradient` and returns its value. */
export interface Potential {
  gradient(x: Float64Array, gradient: Float64Array): number;
}

/** A point of a trajectory, in the coordinates q of the metric. */
export class State {
  readonly q: Float64Array;
  readonly momentum: Float64Array;
  readonly gradient: Float64Array;
  potential = Number.NaN;
  /** The three arrays side by side, so that they are copied in one move. */
  readonly #all: Float64Array;

  constructor(n: number) {
    this.#all = new Float64Array(3 * n);
    this.q = this.#all.subarray(0, n);
    this.momentum = this.#all.subarray(n, 2 * n);
    this.gradient = this.#all.subarray(2 * n);
  }

  copy(from: State): void {
    this.#all.set(from.#all);
    this.potential = from.potential;
  }

  /** Infinite where the density is undefined. */
  energy(): number {
    let twiceKinetic = 0;
    for (let i = 0; i < this.q.length; i++) twiceKinetic += this.momentum[i]! * this.momentum[i]!;
    const energy = this.potential + twiceKinetic / 2;
    return Number.isFinite(energy) ? energy : Number.POSITIVE_INFINITY;
  }
}

/** Moves states under a potential with unit masses, in the coordinates x = Lq of a metric. */
export class Hamiltonian {
  readonly #factor: LowerTriangular | Diagonal;
  readonly #x: Float64Array;
  readonly #slopes: Float64Array;

  constructor(
    readonly target: Potential,
    readonly metric: Float64Array,
    n: number = Math.sqrt(metric.length),
  ) {
    this.#factor = metric.length === n ? new Diagonal(metric) : new LowerTriangular(metric);
    this.#x = new Float64Array(n);
    this.#slopes = new Float64Array(this.#x.length);
  }

  stateAt(x: Float64Array): State {
    const state = new State(x.length);
    state.q.set(x);
    this.#factor.solve(state.q);
    this.#evaluate(state);
    return state;
  }

  /** In a buffer that the next call overwrites. */
  position({ q }: State): Float64Array {
    this.#factor.times(q, this.#x);
    return this.#x;
  }

  leapfrog(state: State, step: number): void {
    const { q, momentum, gradient } = state;
    for (let i = 0; i < q.length; i++) {
      momentum[i]! -= 0.5 * step * gradient[i]!;
      q[i]! += step * momentum[i]!;
    }
    this.#evaluate(state);
    for (let i = 0; i < q.length; i++) momentum[i]! -= 0.5 * step * gradient[i]!;
  }

  #evaluate(state: State): void {
    state.potential = this.target.gradient(this.position(state), this.#slopes);
    this.#factor.transposeTimes(this.#slopes, state.gradient);
  }
}
