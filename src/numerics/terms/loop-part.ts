import { differentiate } from "../autodiff/differentiate.ts";
import { dependencies, type Expression, type Scalar } from "../autodiff/graph.ts";
import { compileLoop, type Loop, type Place } from "../autodiff/loop.ts";
import { mul, sum } from "../autodiff/scalar.ts";
import { once } from "../once.ts";
import type { Links } from "./layout.ts";
import type { Part, Workspace } from "./part.ts";
import type { RowTerm } from "./row-term.ts";

interface Slot {
  node: Expression;
  /** The parameter's position in x, for all the rows or for each, and in the second case where that column is. */
  index: number | Int32Array;
  positions: number;
  /** Whether it is an inner parameter in any row. */
  inner: boolean;
}

/** The second derivative in two slots, halved if they are one: see `HessianLayout`. */
interface Pair {
  first: Slot;
  second: Slot;
  entry: Scalar;
}

const CHEAP = ["add", "sub", "mul", "neg"];
const inRow = ({ index }: Slot, row: number): number => (typeof index === "number" ? index : index[row]!);

/** A term over many rows. Each of its derivatives is that of one row, compiled as a loop when it is first needed. */
export class LoopPart implements Part {
  readonly #space: Workspace;
  readonly #rows: number;
  readonly #formula: Scalar;
  readonly #total: Place;
  readonly #slots: Slot[];
  readonly #reads = new Map<Expression, Place>();

  readonly #slopes = once(() => this.#slopesOf(this.#formula));
  readonly #pairs = once(() =>
    this.#slots.flatMap((first, a) =>
      this.#slopesOf(this.#slopes()[a]!).flatMap((entry, b): Pair[] =>
        b > a || entry === 0 ? [] : [{ first, second: this.#slots[b]!, entry: a === b ? mul(0.5, entry) : entry }],
      ),
    ),
  );
  readonly #innerPairs = once(() => this.#pairs().filter(({ first, second }) => first.inner && second.inner));
  readonly #places = new Map<Pair, (start: number) => Place>();

  readonly value = this.#compiled(() => [[this.#formula, this.#total]]);
  readonly gradient = this.#compiled(() => [[this.#formula, this.#total], ...this.#toGradient(this.#slopes())]);
  readonly innerHessian = this.#compiled(() => this.#toHessian(this.#innerPairs()));
  readonly hessian = this.#compiled(() => this.#toHessian(this.#pairs()));
  readonly determinantSlopes = this.#compiled(() => {
    const weighted = this.#innerPairs().map((pair) => {
      const weight = pair.first.node.graph.input();
      this.#reads.set(weight, this.#placeOf(pair)(this.#space.inverse));
      return mul(weight, pair.entry);
    });
    return this.#toGradient(this.#slopesOf(sum(weighted)));
  });

  constructor({ rows, formula, columns, slots }: RowTerm, component: number, space: Workspace) {
    this.#space = space;
    this.#rows = rows;
    this.#formula = formula;
    this.#total = { cell: space.totals + 8 * component };
    const { isInner } = space.roles;
    this.#slots = [...slots].map(([node, index]) =>
      typeof index === "number"
        ? { node, index, positions: -1, inner: isInner[index] === 1 }
        : { node, index, positions: space.column(index), inner: index.some((i) => isInner[i]) },
    );
    for (const slot of this.#slots) this.#reads.set(slot.node, this.#element(space.x, slot));
    for (const [node, values] of columns) this.#reads.set(node, { column: space.column(values, "data") });
    this.#precompute(new Set(columns.keys()));
  }

  link(links: Links): void {
    const { isInner, rank } = this.#space.roles;
    if (!this.#slots.some(({ inner }) => inner)) return;
    for (const { first, second } of this.#innerPairs()) {
      for (let row = 0; row < this.#rows && first !== second; row++) {
        const [i, j] = [inRow(first, row), inRow(second, row)];
        if (isInner[i] && isInner[j]) links.add(rank[i]!, rank[j]!);
      }
    }
  }

  /** Dear functions of the data alone, such as a count's factorial, become columns. */
  #precompute(data: Set<Scalar>): void {
    const dear = new Set<Scalar>();
    const kept = new Set<Scalar>();
    for (const node of dependencies([this.#formula])) {
      const operands = [node.a, node.b].filter((operand) => typeof operand !== "number");
      if (operands.length > 0 && operands.every((operand) => data.has(operand))) {
        data.add(node);
        if (!CHEAP.includes(node.operation) || operands.some((operand) => dear.has(operand))) dear.add(node);
      } else for (const operand of operands) if (dear.has(operand)) kept.add(operand);
    }
    if (kept.size === 0) return;
    const adds = [...kept].map((node) => [node, { column: this.#space.memory.reserve(8 * this.#rows) }] as const);
    this.#compiled(() => adds)();
    for (const [node, place] of adds) this.#reads.set(node as Expression, place);
  }

  #compiled(outputs: () => Loop["adds"]): () => void {
    const kernel = once(() => {
      const adds = outputs().filter(([value]) => value !== 0);
      return adds.length === 0
        ? () => {}
        : compileLoop(this.#space.memory, { rows: this.#rows, reads: this.#reads, adds });
    });
    return () => kernel()();
  }

  #slopesOf(value: Scalar): Scalar[] {
    return differentiate(
      value,
      this.#slots.map(({ node }) => node),
    );
  }

  #element(vector: number, { index, positions }: Slot): Place {
    return typeof index === "number" ? { cell: vector + 8 * index } : { vector, positions };
  }

  #toGradient(slopes: readonly Scalar[]): Loop["adds"] {
    return this.#slots.map((slot, k) => [slopes[k]!, this.#element(this.#space.gradient, slot)]);
  }

  #toHessian(pairs: readonly Pair[]): Loop["adds"] {
    return pairs.map((pair) => [pair.entry, this.#placeOf(pair)(this.#space.hessian)]);
  }

  /** A pair's place in any array that has the Hessian's layout. */
  #placeOf(pair: Pair): (start: number) => Place {
    if (!this.#places.has(pair)) this.#places.set(pair, this.#locate(pair));
    return this.#places.get(pair)!;
  }

  #locate({ first, second }: Pair): (start: number) => Place {
    const { layout } = this.#space;
    const shared = [first, second].find(({ index, inner }) => typeof index === "number" && !inner);
    if (shared)
      return (start) => this.#element(start + 8 * layout.rowOf(inRow(shared, 0)), shared === first ? second : first);
    const entries = new Int32Array(this.#rows);
    for (let row = 0; row < entries.length; row++) entries[row] = layout.entry(inRow(first, row), inRow(second, row));
    const positions = this.#space.column(entries);
    return (vector) => ({ vector, positions });
  }
}
