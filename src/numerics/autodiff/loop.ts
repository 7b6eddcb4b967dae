// Compiles the graph of one row as a loop over all the rows, two at a time.
import type { Code } from "../wasm/bytes.ts";
import { isPairFunction, PairFunctions } from "../wasm/exp-log.ts";
import { f64, get, i32, increase, ORIGIN, pair, repeat, set } from "../wasm/instructions.ts";
import { type Memory, Module, Routine } from "../wasm/module.ts";
import type { Expression, Scalar } from "./graph.ts";
import { importsFor, inlineCode, makeStep, type Operand, stepsOf } from "./steps.ts";

/**
 * Where a row's double is in memory: one cell for all rows, a column, or the element of a vector at the position that
 * a column of 32-bit numbers gives. Columns have an even length: an odd last row is there twice.
 */
export type Place = { cell: number } | { column: number } | { vector: number; positions: number };

export interface Loop {
  rows: number;
  reads: ReadonlyMap<Expression, Place>;
  /** Each value is added to what is in its place. */
  adds: readonly (readonly [Scalar, Place])[];
}

/** Rows in one call. Sums by blocks round less, and V8 can only switch to optimised code between calls. */
const BLOCK = 512;
// What a step's value varies with, as bits.
const DATA = 1;
const SHARED = 2;
const INDEXED = 4;

export function compileLoop(memory: Memory, { rows, reads, adds }: Loop): () => void {
  const given = new Map([...reads.keys()].map((node) => [node, makeStep("input")]));
  const { steps, results } = stepsOf(
    given,
    adds.map(([value]) => value),
  );
  const module = new Module(memory, importsFor(steps));
  const routine = new Routine();
  const functions = new PairFunctions(module, routine);
  const on = { ...pair, of: (value: number) => module.constant(value) };
  const [before, within, after]: [Code[], Code[], Code[]] = [[], [], []];
  // Local 0 is four times the row, which is its offset in a column of positions.
  const rowOffset = i32.shiftLeft(get(0), 1);
  const elementOffset = (positions: number, lane: number): Code =>
    i32.shiftLeft(i32.load(get(0), positions + 4 * lane), 3);
  const read = (operand: Operand): Code => (typeof operand === "number" ? on.of(operand) : get(operand.local));
  const variation = (operand: Operand): number => (typeof operand === "number" ? 0 : operand.group);

  const fetch = (place: Place): [variation: number, Code] => {
    if ("cell" in place) return [SHARED, pair.loadTwice(ORIGIN, place.cell)];
    if ("column" in place) return [DATA, pair.load(rowOffset, place.column)];
    const element = (lane: number): Code => f64.load(elementOffset(place.positions, lane), place.vector);
    return [INDEXED, pair.join(element(0), element(1))];
  };
  for (const [node, step] of given) {
    const [group, value] = fetch(reads.get(node)!);
    Object.assign(step, { group, local: routine.local("pair") });
    (group === SHARED ? before : within).push(set(step.local, value));
  }

  for (const step of steps) {
    const { operation, a, b } = step;
    const local = routine.local("pair");
    Object.assign(step, { group: variation(a) | variation(b), local });
    const code = step.group === SHARED ? before : within;
    let value = inlineCode(on, operation, read(a), read(b));
    // As in scalar.ts, a datum of 0 wins over an infinite factor.
    const datum = [a, b]
      .slice(0, operation === "mul" ? 2 : Number(operation === "div"))
      .find((it) => variation(it) === DATA);
    if (value && datum && step.group !== DATA) value = pair.andNot(value, pair.equal(read(datum), on.of(0)));
    if (value) code.push(set(local, value));
    else if (typeof a === "number") throw new TypeError("A function of a number should have been computed.");
    else if (isPairFunction(operation)) code.push(functions[operation](local, a.local).map((pass) => pass.code));
    else code.push(functions.byLane(operation, local, a.local, operation === "polygamma" ? f64.of(b as number) : []));
  }

  // All ones in each lane that holds a row of its own.
  const counted = memory.reserve(16);
  const [share, address] = [routine.local("pair"), routine.local("i32")];
  for (const [k, [, place]] of adds.entries()) {
    within.push(set(share, pair.and(read(results[k]!), pair.load(ORIGIN, counted))));
    if ("cell" in place) {
      const total = routine.local("pair");
      within.push(set(total, pair.add(get(total), get(share))));
      const both = f64.add(pair.lane(get(total), 0), pair.lane(get(total), 1));
      after.push(f64.store(ORIGIN, place.cell, f64.add(f64.load(ORIGIN, place.cell), both)));
    } else if ("column" in place) {
      within.push(pair.store(rowOffset, place.column, pair.add(pair.load(rowOffset, place.column), read(results[k]!))));
    } else {
      for (const lane of [0, 1]) {
        const sum = f64.add(f64.load(get(address), place.vector), pair.lane(get(share), lane));
        within.push(set(address, elementOffset(place.positions, lane)), f64.store(get(address), place.vector, sum));
      }
    }
  }
  routine.body.code([before, repeat([within, increase(0, 8)], i32.below(get(0), get(1))), after]);
  const run = module.finish(routine);

  const paired = rows - (rows % 2);
  let lanes = memory.integers(counted, 4);
  return () => {
    if (lanes.length === 0) lanes = memory.integers(counted, 4);
    lanes.fill(-1);
    for (let row = 0; row < paired; row += BLOCK) run(4 * row, 4 * Math.min(row + BLOCK, paired));
    if (paired === rows) return;
    lanes.fill(0, 2);
    run(4 * paired, 4 * rows);
  };
}
