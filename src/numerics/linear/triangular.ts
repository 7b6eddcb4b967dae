import { get, i32, increase, ORIGIN, pair, repeat, set } from "../wasm/instructions.ts";
import { Memory, Module, Routine } from "../wasm/module.ts";
import { solveLower } from "./cholesky.ts";

export class Diagonal {
  constructor(readonly entries: Float64Array) {}

  times(vector: Float64Array, into: Float64Array): void {
    for (let i = 0; i < vector.length; i++) into[i] = this.entries[i]! * vector[i]!;
  }

  transposeTimes(vector: Float64Array, into: Float64Array): void {
    this.times(vector, into);
  }

  solve(vector: Float64Array): void {
    for (let i = 0; i < vector.length; i++) vector[i]! /= this.entries[i]!;
  }
}

/** Rows are taken this many at a time, which hides the latency of addition. */
const PANEL = 8;

/** Compiles a product with a triangular matrix. Each row's sum is taken in order, so SIMD changes no bit of it. */
function compileProduct(
  memory: Memory,
  n: number,
  entry: (row: number, column: number) => number,
  columnsOf: (firstRow: number) => [from: number, to: number],
): { from: number; into: number; run(from: number, to: number): void } {
  const [from, into] = [memory.reserve(8 * n), memory.reserve(8 * (n + PANEL))];
  const routine = new Routine();
  const factor = routine.local("pair");
  const sums = Array.from({ length: PANEL / 2 }, () => routine.local("pair"));
  for (let row = 0; row < n; row += PANEL) {
    const [first, end] = columnsOf(row);
    const panel = memory.reserve(8 * PANEL * (end - first));
    const entries = memory.doubles(panel, PANEL * (end - first));
    for (let k = 0; k < entries.length; k++)
      entries[k] = row + (k % PANEL) < n ? entry(row + (k % PANEL), first + Math.floor(k / PANEL)) : 0;
    const column = [
      set(factor, pair.loadTwice(get(0), from)),
      sums.map((sum, k) => set(sum, pair.add(get(sum), pair.mul(pair.load(get(1), 16 * k), get(factor))))),
      increase(0, 8),
      increase(1, 8 * PANEL),
    ];
    routine.body.code([
      [set(0, i32.of(8 * first)), set(1, i32.of(panel)), sums.map((sum) => set(sum, pair.of(0)))],
      repeat(column, i32.below(get(0), i32.of(8 * end))),
      sums.map((sum, k) => pair.store(ORIGIN, into + 8 * row + 16 * k, get(sum))),
    ]);
  }
  return { from, into, run: new Module(memory).finish(routine) };
}

/** A lower-triangular n × n matrix, with fast products for the sampler's inner loop. */
export class LowerTriangular {
  readonly times: (vector: Float64Array, into: Float64Array) => void;
  readonly transposeTimes: (vector: Float64Array, into: Float64Array) => void;

  /** `entries` holds whole rows, with their zeros. */
  constructor(readonly entries: Float64Array) {
    const n = Math.sqrt(entries.length);
    const memory = new Memory();
    const plain = compileProduct(
      memory,
      n,
      (i, j) => entries[i * n + j]!,
      (row) => [0, Math.min(row + PANEL, n)],
    );
    const transposed = compileProduct(
      memory,
      n,
      (i, j) => entries[j * n + i]!,
      (row) => [row, n],
    );
    const product = ({ from, into, run }: typeof plain): LowerTriangular["times"] => {
      const [given, result] = [memory.doubles(from, n), memory.doubles(into, n)];
      return (vector, target) => {
        given.set(vector);
        run(0, 0);
        target.set(result);
      };
    };
    this.times = product(plain);
    this.transposeTimes = product(transposed);
  }

  solve(vector: Float64Array): void {
    solveLower(this.entries, vector.length, vector);
  }
}
