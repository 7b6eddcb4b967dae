export type BinaryOperation = "add" | "sub" | "mul" | "div" | "polygamma";
export type UnaryOperation =
  | "neg"
  | "sqrt"
  | "exp"
  | "expm1"
  | "log"
  | "log1p"
  | "logistic"
  | "softplus"
  | "logGamma"
  | "normalCdf"
  | "positivePart"
  | "step"
  | "wall";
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

/** A node's users are searched one by one up to this many. The rest are found by their other operand. */
const FEW_USERS = 8;

/** A graph this large takes about a gigabyte, and one much larger would exhaust Node's heap. */
export const MOST_OPERATIONS = 8_000_000;

export function tooManyOperations(): RangeError {
  return new RangeError(
    "The model and its derivatives take more than 8 million operations, which is the limit. Write each sum over " +
      "many rows with sumOver. That is traced only once, if it does not branch on a row's values or carry a value " +
      "from row to row, and if `at` is given only vectors of parameters or of data.",
  );
}

/** Records operations, sharing any that recur. */
export class Graph {
  readonly nodes: Expression[] = [];
  // A repeat can only be among the users of its later operand. These two chain each node's first few users, by id.
  readonly #lastUser: number[] = [];
  readonly #userBefore: number[] = [];
  readonly #moreUsers = new Map<number, Map<Scalar, number>>();
  #foundBy = new Int32Array(0);
  #searches = 0;

  input(): Expression {
    return this.#append("input", 0, 0, -1);
  }

  /** At least one operand must be traced. */
  apply(operation: BinaryOperation | UnaryOperation, a: Scalar, b: Scalar = 0): Expression {
    const later = Math.max(this.#idOf(a), this.#idOf(b));
    let users = 0;
    for (let id = this.#lastUser[later]!; id >= 0; id = this.#userBefore[id]!, users++) {
      const user = this.nodes[id]!;
      if (user.operation === operation && user.a === a && user.b === b) return user;
    }
    if (users < FEW_USERS) {
      const node = this.#append(operation, a, b, this.#lastUser[later]!);
      this.#lastUser[later] = node.id;
      return node;
    }
    if (!this.#moreUsers.has(later)) this.#moreUsers.set(later, new Map());
    const byOther = this.#moreUsers.get(later)!;
    const other = a === this.nodes[later] ? b : a;
    const last = byOther.get(other) ?? -1;
    for (let id = last; id >= 0; id = this.#userBefore[id]!) {
      const user = this.nodes[id]!;
      if (user.operation === operation && Object.is(user.a, a) && Object.is(user.b, b)) return user;
    }
    byOther.set(other, this.nodes.length);
    return this.#append(operation, a, b, last);
  }

  /** Gives a test that is true the first time it meets each node. It takes no time to start, and ends the search before. */
  startSearch(): (node: Expression) => boolean {
    if (this.#foundBy.length < this.nodes.length) this.#foundBy = new Int32Array(2 * this.nodes.length);
    const [foundBy, search] = [this.#foundBy, ++this.#searches];
    return ({ id }) => {
      const isNew = foundBy[id] !== search;
      foundBy[id] = search;
      return isNew;
    };
  }

  #idOf(operand: Scalar): number {
    if (typeof operand === "number") return -1;
    if (operand.graph !== this) throw new TypeError("Values from two different traces cannot be combined.");
    return operand.id;
  }

  #append(operation: Operation, a: Scalar, b: Scalar, userBefore: number): Expression {
    if (this.nodes.length === MOST_OPERATIONS) throw tooManyOperations();
    const node = new Expression(this, this.nodes.length, operation, a, b);
    this.nodes.push(node);
    this.#lastUser.push(-1);
    this.#userBefore.push(userBefore);
    return node;
  }
}

/** The nodes that the outputs depend on, in evaluation order. Those that are `given` are not listed or looked into. */
export function dependencies(outputs: readonly Scalar[], given: readonly Expression[] = []): Expression[] {
  const graph = outputs.find((output) => typeof output !== "number")?.graph;
  if (!graph) return [];
  const isNew = graph.startSearch();
  for (const node of given) isNew(node);
  const ids: number[] = [];
  const reach = (value: Scalar): void => {
    if (typeof value !== "number" && isNew(value)) ids.push(value.id);
  };
  for (const output of outputs) reach(output);
  for (let k = 0; k < ids.length; k++) {
    const { a, b } = graph.nodes[ids[k]!]!;
    reach(a);
    reach(b);
  }
  const sorted = new Int32Array(ids).sort();
  return ids.map((_, k) => graph.nodes[sorted[k]!]!);
}

/** The inputs that these values depend on. */
export const leavesOf = (values: readonly Scalar[]): Expression[] =>
  dependencies(values).filter(({ operation }) => operation === "input");
