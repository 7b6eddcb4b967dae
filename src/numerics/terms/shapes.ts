// Finds the loops in a model that was written without them: terms that differ only in their numbers and parameters.
import { type Expression, Graph, type Operation, type Scalar } from "../autodiff/graph.ts";
import { mul, redo } from "../autodiff/scalar.ts";
import type { RowTerm } from "./row-term.ts";
import type { WeightedSum } from "./split.ts";

/** A term with more operations than this is left as it is. */
const LARGEST_SHAPE = 250;
/** Fewer terms than this are not worth a loop, which cannot share work between its rows. */
const FEWEST_ROWS = 64;
const NUMBER = -1;

/** Three tokens an operation, in order of evaluation: its code, and the places of its operands in that order. */
interface Shape {
  tokens: Int32Array;
  /** The place in the sum of each term with this shape, and term after term their numbers and their parameters. */
  terms: number[];
  numbers: number[];
  parameters: number[];
}

class ShapeFinder {
  readonly shapes: Shape[] = [];
  readonly operations: Operation[] = [];
  readonly #byHash = new Map<number, Shape[]>();
  readonly #visitedFor: Int32Array;
  readonly #places: Uint8Array;
  // The term at hand.
  readonly #tokens = new Int32Array(3 * LARGEST_SHAPE);
  readonly #numbers = new Float64Array(2 * LARGEST_SHAPE);
  readonly #parameters = new Int32Array(LARGEST_SHAPE);
  #term = 0;
  #entered = 0;
  #tokenCount = 0;
  #numberCount = 0;
  #parameterCount = 0;

  constructor({ nodes }: Graph) {
    this.#visitedFor = new Int32Array(nodes.length).fill(-1);
    this.#places = new Uint8Array(nodes.length);
  }

  add(term: Expression, place: number): void {
    this.#term = place;
    this.#entered = this.#tokenCount = this.#numberCount = this.#parameterCount = 0;
    if (!this.#visit(term)) return;
    const shape = this.#shapeAtHand();
    shape.terms.push(place);
    for (let k = 0; k < this.#numberCount; k++) shape.numbers.push(this.#numbers[k]!);
    for (let k = 0; k < this.#parameterCount; k++) shape.parameters.push(this.#parameters[k]!);
  }

  /** False if the term is too large. */
  #visit(node: Scalar): boolean {
    if (typeof node === "number" || this.#visitedFor[node.id] === this.#term) return true;
    if (++this.#entered > LARGEST_SHAPE || !this.#visit(node.a) || !this.#visit(node.b)) return false;
    this.#visitedFor[node.id] = this.#term;
    this.#places[node.id] = this.#tokenCount / 3;
    const code = this.operations.indexOf(node.operation);
    this.#tokens[this.#tokenCount++] = code >= 0 ? code : this.operations.push(node.operation) - 1;
    if (node.operation === "input") this.#parameters[this.#parameterCount++] = node.id;
    this.#operand(node.a);
    this.#operand(node.b);
    return true;
  }

  /** Leaves and functions of one number have operands of 0. They are so common that they are part of the shape. */
  #operand(operand: Scalar): void {
    if (typeof operand !== "number") this.#tokens[this.#tokenCount++] = this.#places[operand.id]!;
    else if (operand === 0) this.#tokens[this.#tokenCount++] = NUMBER - 1;
    else {
      this.#tokens[this.#tokenCount++] = NUMBER;
      this.#numbers[this.#numberCount++] = operand;
    }
  }

  #shapeAtHand(): Shape {
    const [tokens, count] = [this.#tokens, this.#tokenCount];
    let hash = 0;
    for (let k = 0; k < count; k++) hash = (Math.imul(hash, 31) + tokens[k]!) & 0x3fffffff;
    if (!this.#byHash.has(hash)) this.#byHash.set(hash, []);
    const alike = this.#byHash.get(hash)!;
    for (const shape of alike) {
      let same = shape.tokens.length === count;
      for (let k = 0; same && k < count; k++) same = shape.tokens[k] === tokens[k];
      if (same) return shape;
    }
    const shape = { tokens: tokens.slice(0, count), terms: [], numbers: [], parameters: [] };
    alike.push(shape);
    this.shapes.push(shape);
    return shape;
  }
}

function asRowTerm({ tokens, terms, numbers, parameters }: Shape, operations: Operation[], weights: number[]): RowTerm {
  const graph = new Graph();
  const term: RowTerm = { rows: terms.length, formula: 0, columns: new Map(), slots: new Map() };
  const pick = <T extends Float64Array | Int32Array>(into: T, all: number[], k: number): T | number => {
    const width = all.length / term.rows;
    for (let row = 0; row < term.rows; row++) into[row] = all[row * width + k]!;
    return into.every((value) => value === into[0]) ? into[0]! : into;
  };
  const leaf = <T>(meanings: Map<Expression, T>, meaning: T): Expression => {
    meanings.set(graph.input(), meaning);
    return graph.nodes.at(-1)!;
  };
  const datum = (all: number[], k: number): Scalar => {
    const values = pick(new Float64Array(term.rows), all, k);
    return typeof values === "number" ? values : leaf(term.columns, values);
  };
  const made: Scalar[] = [];
  let [numbersUsed, parametersUsed] = [0, 0];
  const operand = (token: number): Scalar => (token === NUMBER ? datum(numbers, numbersUsed++) : (made[token] ?? 0));
  for (let k = 0; k < tokens.length; k += 3) {
    const operation = operations[tokens[k]!]!;
    if (operation === "input")
      made.push(leaf(term.slots, pick(new Int32Array(term.rows), parameters, parametersUsed++)));
    else made.push(redo(operation, operand(tokens[k + 1]!), operand(tokens[k + 2]!)));
  }
  term.formula = mul(
    made.at(-1)!,
    datum(
      terms.map((place) => weights[place]!),
      0,
    ),
  );
  return term;
}

/** The terms of a sum that can be loops, and the places in it of the rest. Their only leaves must be parameters. */
export function findLoops({ terms, weights }: WeightedSum): { loops: RowTerm[]; rest: number[] } {
  if (terms.length < FEWEST_ROWS) return { loops: [], rest: [...terms.keys()] };
  const finder = new ShapeFinder(terms[0]!.graph);
  for (let place = 0; place < terms.length; place++) finder.add(terms[place]!, place);
  const common = finder.shapes.filter((shape) => shape.terms.length >= FEWEST_ROWS);
  const looped = new Uint8Array(terms.length);
  for (const shape of common) for (const place of shape.terms) looped[place] = 1;
  const rest: number[] = [];
  for (let place = 0; place < terms.length; place++) if (!looped[place]) rest.push(place);
  return { loops: common.map((shape) => asRowTerm(shape, finder.operations, weights)), rest };
}
