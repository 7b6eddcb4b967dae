// A model as loops over rows, and a remainder of the terms that fit no loop.
import { dependencies, type Expression, Graph, type Scalar } from "../autodiff/graph.ts";
import { mul, redo, sum } from "../autodiff/scalar.ts";
import type { Model, Parameter } from "../model/model.ts";
import type { RowTerm } from "./row-term.ts";
import { findLoops } from "./shapes.ts";
import { Splitter, type WeightedSum } from "./split.ts";
import { LARGEST_FORMULA, type Trace, traceModel } from "./trace.ts";

export interface Component {
  name: string;
  loops: RowTerm[];
  /** The terms that are in no loop, and their weighted sum. */
  terms: Expression[];
  remainder: Scalar;
}

export interface Separated {
  /** The free parameters, in the graph of the remainders and the derived quantities. */
  x: Expression[];
  components: Component[];
  derived: Record<string, Scalar>;
  /** How many times the model called `sumOver`. */
  calls: number;
}

/** The most parameters in one row of a loop. */
const MOST_IN_A_ROW = 100;

/** The whole sum of a term that is a `sumOver`, perhaps times or over something else, if it is one. */
function sumIn(term: Scalar, holdsSum: Uint8Array): Expression | undefined {
  if (typeof term === "number") return undefined;
  const { operation, a, b } = term;
  const holds = (operand: Scalar): boolean => typeof operand !== "number" && holdsSum[operand.id] === 1;
  if (operation === "input") return term;
  if (holds(b)) return operation === "mul" && !holds(a) ? sumIn(b, holdsSum) : undefined;
  return operation === "mul" || operation === "div" || operation === "neg" ? sumIn(a, holdsSum) : undefined;
}

/** Copies a term into a graph of its own, with one row's formula in the place of its sum. */
function asLoop(trace: Trace, term: Expression, weight: number, whole: Expression): RowTerm | undefined {
  const { rows, formula } = trace.sums.get(whole)!;
  const graph = new Graph();
  const loop: RowTerm = { rows, formula: 0, columns: new Map(), slots: new Map() };
  const copies = new Map<Scalar, Scalar>();
  const copyOf = (value: Scalar): Scalar => copies.get(value) ?? value;
  const nodes = [...dependencies([formula]), whole, ...dependencies([term], [whole])];
  if (nodes.length > LARGEST_FORMULA || dependencies([formula]).some((node) => trace.sums.has(node))) return undefined;
  for (const node of nodes) {
    if (copies.has(node)) continue;
    if (node === whole) copies.set(node, copyOf(formula));
    else if (node.operation !== "input") copies.set(node, redo(node.operation, copyOf(node.a), copyOf(node.b)));
    else {
      const leaf = graph.input();
      copies.set(node, leaf);
      if (trace.columns.has(node)) loop.columns.set(leaf, trace.columns.get(node)!);
      else loop.slots.set(leaf, trace.indexed.get(node) ?? node.id);
    }
  }
  return loop.slots.size > MOST_IN_A_ROW ? undefined : { ...loop, formula: mul(weight, copyOf(term)) };
}

function refuseMissing({ graph, components }: Trace): void {
  if (
    !graph.nodes.some(({ a, b }) => Number.isNaN(a) || Number.isNaN(b)) &&
    !Object.values(components).includes(Number.NaN)
  )
    return;
  for (const [name, value] of Object.entries(components)) {
    if (!Number.isNaN(value) && !dependencies([value]).some(({ a, b }) => Number.isNaN(a) || Number.isNaN(b))) continue;
    throw new RangeError(
      `The component ${name} uses a number that is missing or undefined (NaN). Leave out the rows that have no ` +
        "value, and look for the log or root of a negative number.",
    );
  }
}

export function separate(model: Model, free: readonly Parameter[], byRows: ReadonlySet<number> = new Set()): Separated {
  const trace = traceModel(model, free, byRows);
  const { graph, sums, derived = {} } = trace;
  refuseMissing(trace);
  const splitter = new Splitter(graph, sums.keys());
  const split = Object.values(trace.components).map((value) => splitter.split(value));
  const holdsSum = new Uint8Array(graph.nodes.length);
  for (const { id } of sums.keys()) holdsSum[id] = 1;
  if (sums.size > 0)
    for (const { id, a, b } of graph.nodes)
      holdsSum[id] ||= holdsSum[(a as Expression).id] || holdsSum[(b as Expression).id] || 0;

  // A sum that is used in any other way than by adding it to the objective has to be traced row by row.
  const unlooped: Scalar[] = Object.values(derived);
  const parts = split.map(({ constant, terms, weights }) => {
    const loops: RowTerm[] = [];
    const plain: WeightedSum = { constant, terms: [], weights: [] };
    for (let k = 0; k < terms.length; k++) {
      const term = terms[k]!;
      if (holdsSum[term.id]) {
        const whole = sumIn(term, holdsSum);
        const loop = whole && asLoop(trace, term, weights[k]!, whole);
        if (loop) loops.push(loop);
        else unlooped.push(term);
      } else {
        plain.terms.push(term);
        plain.weights.push(weights[k]!);
      }
    }
    return { loops, plain };
  });
  const calls = sums.size > 0 ? dependencies(unlooped).flatMap((node) => sums.get(node)?.call ?? []) : [];
  if (calls.length > 0) return separate(model, free, new Set([...byRows, ...calls]));

  const components = Object.keys(trace.components).map((name, c): Component => {
    const { loops, plain } = parts[c]!;
    const found = findLoops(plain);
    const remainder = sum([plain.constant, ...found.rest.map((k) => mul(plain.weights[k]!, plain.terms[k]!))]);
    return { name, loops: [...loops, ...found.loops], terms: found.rest.map((k) => plain.terms[k]!), remainder };
  });
  return { x: graph.nodes.slice(0, free.length), components, derived, calls: trace.calls };
}
