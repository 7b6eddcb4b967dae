// Traces a model, keeping each `sumOver` as the graph of one row wherever a loop can compute it.
import { notANumber } from "../autodiff/arguments.ts";
import { dependencies, type Expression, Graph, type Scalar } from "../autodiff/graph.ts";
import { type Columns, checkPosition, type RowFunction, type RowTracer, withRowTracer } from "../autodiff/rows.ts";
import { redo } from "../autodiff/scalar.ts";
import { type Evaluation, lookupIn, type Model, type Parameter } from "../model/model.ts";
import { agree, probeValue, tellingRows } from "./probe.ts";

export interface TracedSum {
  /** Counts the model's calls to `sumOver`, which are the same in every trace. */
  call: number;
  rows: number;
  formula: Scalar;
}

export interface Trace extends Evaluation {
  /** Its first nodes are the free parameters, so that their ids are their positions in x. */
  graph: Graph;
  /** What each other leaf stands for: a whole sum, a column of data, or a parameter that differs by row. */
  sums: Map<Expression, TracedSum>;
  columns: Map<Expression, ArrayLike<number>>;
  indexed: Map<Expression, Int32Array>;
  /** How many times the model called `sumOver`. */
  calls: number;
}

/** A row's formula is differentiated in each of its parameters, so its code can be many times this long. */
export const LARGEST_FORMULA = 5000;

class LoopTracer implements RowTracer {
  readonly sums: Trace["sums"] = new Map();
  readonly columns: Trace["columns"] = new Map();
  readonly indexed: Trace["indexed"] = new Map();
  calls = 0;
  /** Within a row: the vectors that it has looked into, by the column of positions. */
  #looked: Map<Expression, Map<ArrayLike<Scalar>, Expression>> | undefined;
  #tracingRow = false;

  constructor(
    readonly graph: Graph,
    readonly free: readonly Parameter[],
    readonly byRows: ReadonlySet<number>,
  ) {}

  sumOver(columns: Columns, term: RowFunction, byRow: () => Scalar): Scalar {
    if (this.#looked) return byRow();
    const call = this.calls++;
    this.#looked = new Map();
    try {
      if (this.byRows.has(call)) return byRow();
      const rowOf = (cell: (column: ArrayLike<number>) => Scalar): Record<string, Scalar> =>
        Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, cell(column)]));
      const formula = this.#traceRow(() => term(rowOf((column) => this.#leaf(this.columns, column))));
      if (dependencies([formula]).length > LARGEST_FORMULA) return byRow();
      for (const row of tellingRows(columns))
        if (!agree(formula, term(rowOf((column) => column[row]!)), (leaf) => this.#probe(leaf, row))) return byRow();
      return this.#leaf(this.sums, { call, rows: Object.values(columns)[0]!.length, formula });
    } catch (error) {
      // The term may use its row in a way that only a number allows. If the fault is another, it is met again.
      if (error instanceof TypeError && !this.byRows.has(call)) return byRow();
      throw error;
    } finally {
      this.#looked = undefined;
    }
  }

  at(vector: ArrayLike<Scalar>, position: Expression): Scalar {
    const positions = this.columnOf(position);
    if (!positions || !this.#looked)
      throw new TypeError("A position must come from the data. It cannot depend on a parameter.");
    if (!this.#looked.has(position)) this.#looked.set(position, new Map());
    const known = this.#looked.get(position)!;
    if (!known.has(vector)) known.set(vector, this.#lookInto(vector, positions));
    return known.get(vector)!;
  }

  /** A function of columns alone, such as a year less the first year, is a column too. */
  columnOf(value: Expression): ArrayLike<number> | undefined {
    if (!this.#tracingRow) return undefined;
    const nodes = dependencies([value]);
    if (nodes.some((node) => node.operation === "input" && !this.columns.has(node))) return undefined;
    const columns = new Map<Scalar, ArrayLike<number>>();
    for (const node of nodes) {
      const { operation, a, b } = node;
      if (operation === "input") columns.set(node, this.columns.get(node)!);
      else {
        const [left, right] = [columns.get(a), columns.get(b)];
        const column = new Float64Array((left ?? right)!.length);
        for (let row = 0; row < column.length; row++)
          column[row] = redo(operation, left?.[row] ?? a, right?.[row] ?? b) as number;
        columns.set(node, column);
      }
    }
    return columns.get(value);
  }

  #traceRow(trace: () => Scalar): Scalar {
    this.#tracingRow = true;
    try {
      return trace();
    } finally {
      this.#tracingRow = false;
    }
  }

  #probe(leaf: Expression, row: number): number {
    const position = this.indexed.get(leaf)?.[row] ?? leaf.id;
    return (
      this.columns.get(leaf)?.[row] ?? (position < this.free.length ? probeValue(this.free[position]!, position) : 1)
    );
  }

  #lookInto(vector: ArrayLike<Scalar>, positions: ArrayLike<number>): Expression {
    const isData = typeof vector[0] === "number";
    const picked = isData ? new Float64Array(positions.length) : new Int32Array(positions.length);
    for (let row = 0; row < picked.length; row++) {
      const element = vector[checkPosition(positions[row]!, vector.length)]!;
      if (typeof element === "number" ? !isData : isData || !(element?.id < this.free.length))
        throw new TypeError("A loop can look only into a vector of free parameters, or one of data.");
      if (Number.isNaN(element)) throw notANumber("An element of the vector given to at", element);
      picked[row] = typeof element === "number" ? element : element.id;
    }
    return picked instanceof Int32Array ? this.#leaf(this.indexed, picked) : this.#leaf(this.columns, picked);
  }

  #leaf<T>(meanings: Map<Expression, T>, meaning: T): Expression {
    const leaf = this.graph.input();
    meanings.set(leaf, meaning);
    return leaf;
  }
}

/** `byRows` numbers the calls to `sumOver` that are to be traced row by row. */
export function traceModel(model: Model, free: readonly Parameter[], byRows: ReadonlySet<number>): Trace {
  const graph = new Graph();
  const lookup = lookupIn(model, new Map(free.map(({ name }) => [name, graph.input()])));
  const tracer = new LoopTracer(graph, free, byRows);
  const { components, derived } = withRowTracer(tracer, () => model.evaluate(lookup));
  const { sums, columns, indexed, calls } = tracer;
  return { graph, components, derived, sums, columns, indexed, calls };
}
