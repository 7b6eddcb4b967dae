import { dependencies, type Expression, leavesOf, type UnaryOperation } from "./graph.ts";
import { interpret } from "./interpret.ts";
import { add, div, exp, logistic, mul, neg, polygamma, type Scalar, square, step, sub } from "./scalar.ts";

/** For y = f(x), the adjoint of x given the adjoint `w` of y. */
const chainRules: Readonly<Record<UnaryOperation, (w: Scalar, x: Scalar, y: Scalar) => Scalar>> = {
  neg: (w) => neg(w),
  sqrt: (w, _x, y) => div(mul(0.5, w), y),
  exp: (w, _x, y) => mul(w, y),
  expm1: (w, _x, y) => mul(w, add(y, 1)),
  log: (w, x) => div(w, x),
  log1p: (w, x) => div(w, add(x, 1)),
  logistic: (w, _x, y) => mul(w, mul(y, sub(1, y))),
  softplus: (w, x) => mul(w, logistic(x)),
  logGamma: (w, x) => mul(w, polygamma(x, 0)),
  normalCdf: (w, x) => mul(w, div(exp(mul(-0.5, square(x))), Math.sqrt(2 * Math.PI))),
  positivePart: (w, x) => mul(w, step(x)),
  step: () => 0,
  wall: () => 0,
};

/**
 * Reverse-mode differentiation (Griewank and Walther 2008, chapter 3). The derivatives are nodes of the same graph,
 * so they can be differentiated again. Given each node's number by `at`, they are plain numbers instead.
 */
export function differentiate(
  output: Scalar,
  inputs: readonly Expression[],
  at: (value: Scalar) => Scalar = (value) => value,
): Scalar[] {
  const nodes = dependencies([output]);
  const varying = new Set<Scalar>(inputs);
  for (const node of nodes) if (varying.has(node.a) || varying.has(node.b)) varying.add(node);

  const adjoints = new Map<Scalar, Scalar>([[output, 1]]);
  const pass = (to: Scalar, combine: typeof sub, share: () => Scalar): void => {
    if (varying.has(to)) adjoints.set(to, combine(adjoints.get(to) ?? 0, share()));
  };

  for (const node of nodes.reverse()) {
    const { operation, a, b } = node;
    const w = adjoints.get(node);
    if (w === undefined) continue;
    switch (operation) {
      case "input":
        break;
      case "add":
      case "sub":
        pass(a, add, () => w);
        pass(b, operation === "add" ? add : sub, () => w);
        break;
      case "mul":
        pass(a, add, () => mul(w, at(b)));
        pass(b, add, () => mul(w, at(a)));
        break;
      case "div":
        pass(a, add, () => div(w, at(b)));
        pass(b, sub, () => mul(div(w, at(b)), at(node)));
        break;
      case "polygamma":
        pass(a, add, () => mul(w, polygamma(at(a), (b as number) + 1)));
        break;
      default:
        pass(a, add, () => chainRules[operation](w, at(a), at(node)));
    }
  }
  return inputs.map((input) => adjoints.get(input) ?? 0);
}

/** For each output, its slopes at one point in the leaves that it depends on. A leaf's id is its position in x. */
export function* slopesAt(outputs: readonly Scalar[], x: Float64Array): Generator<[position: number, slope: number][]> {
  const at = interpret(dependencies(outputs), ({ id }) => x[id]!);
  for (const output of outputs) {
    const leaves = leavesOf([output]);
    yield differentiate(output, leaves, at).map((slope, k) => [leaves[k]!.id, slope as number]);
  }
}
