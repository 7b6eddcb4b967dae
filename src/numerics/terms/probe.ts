// JavaScript cannot refuse `row.sex === 1` or `if (row.count)` on a traced value: it would take one branch for every
// row. So the formula of a row is tried against the function itself, on rows chosen to take any such branch.
import { dependencies, type Expression, type Scalar } from "../autodiff/graph.ts";
import { interpret } from "../autodiff/interpret.ts";
import type { Columns } from "../autodiff/rows.ts";
import type { Parameter } from "../model/model.ts";

const MOST_VALUES = 200;

/** For each column: a row with each of its first few hundred values, and with its least, its greatest, 0 and 1. */
export function tellingRows(columns: Columns): Set<number> {
  const rows = new Set<number>();
  for (const column of Object.values(columns)) {
    const seen = new Set<number>();
    let [least, greatest] = [0, 0];
    for (let row = 0; row < column.length; row++) {
      const value = column[row]!;
      if (value < column[least]!) least = row;
      if (value > column[greatest]!) greatest = row;
      if ((seen.size >= MOST_VALUES && value !== 0 && value !== 1) || seen.has(value)) continue;
      seen.add(value);
      rows.add(row);
    }
    rows.add(least).add(greatest);
  }
  return rows;
}

/** Near the start but different for each parameter, since those that start alike would hide a branch between them. */
export function probeValue({ start, lower, upper }: Parameter, position: number): number {
  const share = 0.05 + 0.2 * ((position * 0.6180339887) % 1);
  const room = upper - start >= start - lower ? upper - start : lower - start;
  return start + share * Math.sign(room) * Math.min(Math.abs(room), Math.abs(start) || 1);
}

export function agree(first: Scalar, second: Scalar, leaf: (node: Expression) => number): boolean {
  const at = interpret(dependencies([first, second]), leaf);
  const [a, b] = [at(first), at(second)];
  return Math.abs(a - b) <= 1e-9 * Math.abs(a) || Object.is(a, b);
}
