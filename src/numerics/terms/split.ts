import type { Expression, Graph, Scalar } from "../autodiff/graph.ts";
import { div, mul } from "../autodiff/scalar.ts";

/** The constant plus each term times its weight. */
export interface WeightedSum {
  constant: number;
  terms: Expression[];
  weights: number[];
}

/** A formula with more operations than this, counting a shared one each time it is used, may be a long sum. */
const LARGE = 100;
/** Products are multiplied out to this depth. Without a limit, a recursion would become exponentially many terms. */
const DEEPEST = 3;

function isLinear({ operation, a, b }: Expression): boolean {
  if (operation === "mul") return typeof a === "number" || typeof b === "number";
  return operation === "div"
    ? typeof b === "number"
    : operation === "add" || operation === "sub" || operation === "neg";
}

/** Splits a value into terms that each involve few parameters. The Hessian is as sparse as the terms are small. */
export class Splitter {
  readonly #sizes: Uint8Array;
  readonly #weights: Float64Array;
  /** For each node of the sum at hand, its uses that have not yet passed their weight on. */
  readonly #uses: Int32Array;

  /** `sums` are leaves that stand for long sums. */
  constructor({ nodes }: Graph, sums: Iterable<Expression>) {
    const sizes = new Uint8Array(nodes.length);
    for (const { id } of sums) sizes[id] = LARGE;
    for (const { id, a, b } of nodes) {
      const below = (typeof a === "number" ? 0 : sizes[a.id]!) + (typeof b === "number" || b === a ? 0 : sizes[b.id]!);
      sizes[id] ||= Math.min(below + 1, LARGE);
    }
    this.#sizes = sizes;
    this.#weights = new Float64Array(nodes.length);
    this.#uses = new Int32Array(nodes.length);
  }

  split(value: Scalar, depth = 0): WeightedSum {
    const linear = this.#linear(value);
    const result: WeightedSum = { constant: linear.constant, terms: [], weights: [] };
    const include = (term: Scalar, weight: number): void => {
      if (typeof term === "number") result.constant += term * weight;
      else if (weight !== 0) {
        result.terms.push(term);
        result.weights.push(weight);
      }
    };
    for (let k = 0; k < linear.terms.length; k++) {
      const [term, weight] = [linear.terms[k]!, linear.weights[k]!];
      // A long sum times a short factor, as in Σu²/(2σ²), is the sum of the products.
      const long = depth < DEEPEST ? this.#longFactor(term) : undefined;
      const parts = long && this.split(long, depth + 1);
      if (!parts || parts.terms.length < 2) include(term, weight);
      else {
        const times = (part: Scalar): Scalar =>
          term.operation === "div" ? div(part, term.b) : mul(part, long === term.a ? term.b : term.a);
        include(times(parts.constant), weight);
        for (const [i, part] of parts.terms.entries()) include(times(part), weight * parts.weights[i]!);
      }
    }
    return result;
  }

  #longFactor({ operation, a, b }: Expression): Scalar | undefined {
    const isLong = (operand: Scalar): boolean => typeof operand !== "number" && this.#sizes[operand.id] === LARGE;
    if (operation === "div") return isLong(a) && !isLong(b) ? a : undefined;
    if (operation !== "mul" || isLong(a) === isLong(b)) return undefined;
    return isLong(a) ? a : b;
  }

  /** Passes weights down through the linear operations, each node once however often it is used. */
  #linear(value: Scalar): WeightedSum {
    const result: WeightedSum = { constant: 0, terms: [], weights: [] };
    const [uses, weights] = [this.#uses, this.#weights];
    const stack: Expression[] = [];
    const count = (operand: Scalar): void => {
      if (typeof operand !== "number" && uses[operand.id]!++ === 0 && isLinear(operand)) stack.push(operand);
    };
    const pass = (operand: Scalar, weight: number): void => {
      if (typeof operand === "number") result.constant += weight * operand;
      else {
        weights[operand.id]! += weight;
        if (--uses[operand.id]! === 0) stack.push(operand);
      }
    };
    count(value);
    for (let node = stack.pop(); node; node = stack.pop()) {
      count(node.a);
      count(node.b);
    }
    pass(value, 1);
    for (let node = stack.pop(); node; node = stack.pop()) {
      const { id, operation, a, b } = node;
      const weight = weights[id]!;
      weights[id] = 0;
      if (!isLinear(node)) {
        result.terms.push(node);
        result.weights.push(weight);
      } else if (operation === "mul")
        pass(typeof a === "number" ? b : a, weight * ((typeof a === "number" ? a : b) as number));
      else if (operation === "div") pass(a, weight / (b as number));
      else if (operation === "neg") pass(a, -weight);
      else {
        pass(a, weight);
        pass(b, operation === "add" ? weight : -weight);
      }
    }
    return result;
  }
}
