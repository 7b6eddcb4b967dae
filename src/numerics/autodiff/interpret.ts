import type { Expression, Scalar } from "./graph.ts";
import { asNumber, redo } from "./scalar.ts";

/** Computes some nodes, given in order of evaluation, without compiling them. Returns a look-up of their numbers. */
export function interpret(nodes: readonly Expression[], leaf: (node: Expression) => number): (value: Scalar) => number {
  const values = new Map<Expression, number>();
  const at = (value: Scalar): number => (typeof value === "number" ? value : values.get(value)!);
  for (const node of nodes)
    values.set(node, node.operation === "input" ? leaf(node) : asNumber(redo(node.operation, at(node.a), at(node.b))));
  return at;
}
