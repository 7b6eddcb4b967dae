export type BinaryOperation = "add" | "sub" | "mul" | "div" | "polygamma";
export type UnaryOperation =
  "neg" | "sqrt" | "exp" | "expm1" | "log" | "log1p" | "logistic" | "softplus" | "logGamma" | "normalCdf";
export type Operation = "input" | BinaryOperation | UnaryOperation;

/** What a model computes with: a plain number, or a value that is being traced. */
export type Scalar = number | Expression;

/** One node of an expression graph. Its operands always have smaller ids, so id order is evaluation order. */
export class Expression {
  constructor(
    readonly graph: Graph,
    readonly id: number,
    readonly operation: Operation,
    readonly a: Scalar,
    readonly b: Scalar,
  ) {}

  /** JavaScript would turn `a * b` into NaN and `a > 0` into false without a word. */
  valueOf(): never {
    throw new TypeError("A traced value cannot be used with + - * / or a comparison. Use add, sub, mul and div.");
  }
}

/** Records operations, sharing any that recur. */
export class Graph {
  readonly nodes: Expression[] = [];
  readonly #known = new Map<string, Expression>();

  input(): Expression {
    return this.#append("input", 0, 0);
  }

  apply(operation: BinaryOperation | UnaryOperation, a: Scalar, b: Scalar = 0): Expression {
    const key = `${operation} ${this.#label(a)} ${this.#label(b)}`;
    let node = this.#known.get(key);
    if (node === undefined) {
      node = this.#append(operation, a, b);
      this.#known.set(key, node);
    }
    return node;
  }

  #label(operand: Scalar): string {
    if (typeof operand === "number") return String(operand);
    if (operand.graph !== this) throw new TypeError("Values from two different traces cannot be combined.");
    return `#${operand.id}`;
  }

  #append(operation: Operation, a: Scalar, b: Scalar): Expression {
    const node = new Expression(this, this.nodes.length, operation, a, b);
    this.nodes.push(node);
    return node;
  }
}

/** The nodes that the outputs depend on, in evaluation order. */
export function dependencies(outputs: readonly Scalar[]): Expression[] {
  const found = new Set<Expression>();
  const pending = [...outputs];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    if (typeof next === "number" || found.has(next)) continue;
    found.add(next);
    pending.push(next.a, next.b);
  }
  return [...found].sort((left, right) => left.id - right.id);
}
