// The No-U-Turn sampler (Hoffman and Gelman 2014) with multinomial sampling and the generalised turning criterion
// (Betancourt 2017, appendix A).
import type { Random } from "../random.ts";
import { type Hamiltonian, State } from "./hamiltonian.ts";

/** An energy error beyond this is a divergence. It is Stan's threshold, so that the counts can be compared. */
const DIVERGENCE = 1000;

export interface Transition {
  /** The mean Metropolis acceptance over the trajectory, which step-size adaptation steers. */
  acceptance: number;
  leapfrogs: number;
  divergent: boolean;
  /** The trajectory was cut off by the depth limit before it turned. */
  depthLimited: boolean;
}

/** A stretch of trajectory, in the order in which it was integrated. */
class Stretch {
  /** ρ: the sum of its momenta. */
  readonly sum: Float64Array;
  readonly first: Float64Array;
  readonly last: Float64Array;
  chosen: State;
  logWeight = 0;
  steps = 0;

  constructor(n: number) {
    this.sum = new Float64Array(n);
    this.first = new Float64Array(n);
    this.last = new Float64Array(n);
    this.chosen = new State(n);
  }

  startAt(state: State, logWeight: number): void {
    this.sum.set(state.momentum);
    this.first.set(state.momentum);
    this.last.set(state.momentum);
    this.chosen.copy(state);
    this.logWeight = logWeight;
    this.steps = 1;
  }

  /** Whether the whole would have turned with the next stretch joined on, or either part with one step of the other. */
  turnsWith(next: Stretch): boolean {
    if (!heading(this.first, next.last, this.sum, next.sum)) return true;
    // For two single steps, the three tests are the same one.
    if (next.steps === 1) return false;
    return (
      !heading(this.first, next.first, this.sum, next.first) || !heading(this.last, next.last, this.last, next.sum)
    );
  }

  extend(next: Stretch): void {
    this.steps += next.steps;
    for (let i = 0; i < this.sum.length; i++) this.sum[i]! += next.sum[i]!;
    this.last.set(next.last);
    const larger = Math.max(this.logWeight, next.logWeight);
    this.logWeight = larger + Math.log1p(Math.exp(-Math.abs(this.logWeight - next.logWeight)));
  }

  reverse(): void {
    for (let i = 0; i < this.first.length; i++) {
      const held = this.first[i]!;
      this.first[i] = this.last[i]!;
      this.last[i] = held;
    }
  }
}

/** Whether the momenta at both ends point along a + b. */
function heading(start: Float64Array, end: Float64Array, a: Float64Array, b: Float64Array): boolean {
  let atStart = 0;
  let atEnd = 0;
  for (let i = 0; i < a.length; i++) {
    atStart += start[i]! * (a[i]! + b[i]!);
    atEnd += end[i]! * (a[i]! + b[i]!);
  }
  return atStart > 0 && atEnd > 0;
}

/** It owns its work space, so a transition allocates nothing. */
export class Nuts {
  readonly #whole: Stretch;
  readonly #added: Stretch;
  /** By depth, the second half of a subtree. */
  readonly #halves: Stretch[];
  readonly #ends: [backward: State, forward: State];

  constructor(
    n: number,
    readonly maxDepth: number,
    readonly random: Random,
  ) {
    this.#whole = new Stretch(n);
    this.#added = new Stretch(n);
    this.#halves = Array.from({ length: maxDepth }, () => new Stretch(n));
    this.#ends = [new State(n), new State(n)];
  }

  /**
   * Replaces `state` with the next draw. No stretch of fewer than 2^minDepth steps is tested for turning. That rule is
   * the same from every point of a trajectory, so the target is kept. It helps where most directions turn long before
   * the slowest has been crossed.
   */
  transition(hamiltonian: Hamiltonian, state: State, stepSize: number, minDepth = 1): Transition {
    const join = (into: Stretch, next: Stretch, depth: number): boolean => {
      const turned = depth >= Math.min(minDepth, this.maxDepth) && into.turnsWith(next);
      into.extend(next);
      return !turned;
    };
    const { random } = this;
    for (let i = 0; i < state.q.length; i++) state.momentum[i] = random.normal();
    const startingEnergy = state.energy();
    const result: Transition = { acceptance: 0, leapfrogs: 0, divergent: false, depthLimited: true };

    const grow = (into: Stretch, depth: number, end: State, step: number): boolean => {
      if (depth === 0) {
        hamiltonian.leapfrog(end, step);
        const error = end.energy() - startingEnergy;
        into.startAt(end, -error);
        result.leapfrogs++;
        result.acceptance += Math.min(1, Math.exp(-error));
        result.divergent = error > DIVERGENCE;
        return !result.divergent;
      }
      const half = this.#halves[depth]!;
      if (!grow(into, depth - 1, end, step) || !grow(half, depth - 1, end, step)) return false;
      const open = join(into, half, depth);
      if (random.uniform() < Math.exp(half.logWeight - into.logWeight)) {
        const passedOver = into.chosen;
        into.chosen = half.chosen;
        half.chosen = passedOver;
      }
      return open;
    };

    const [whole, added] = [this.#whole, this.#added];
    whole.startAt(state, 0);
    for (const end of this.#ends) end.copy(state);
    let facing = 1;
    for (let depth = 0; depth < this.maxDepth && result.depthLimited; depth++) {
      const side = random.integer(0, 1);
      if (side !== facing) whole.reverse();
      facing = side;
      const valid = grow(added, depth, this.#ends[side]!, side === 1 ? stepSize : -stepSize);
      // Favouring the new half over the old carries the draw further than plain multinomial sampling would.
      if (valid && random.uniform() < Math.exp(added.logWeight - whole.logWeight)) state.copy(added.chosen);
      result.depthLimited = valid && join(whole, added, depth + 1);
    }
    result.acceptance /= result.leapfrogs;
    return result;
  }
}
