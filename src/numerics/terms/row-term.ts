import type { Expression, Scalar } from "../autodiff/graph.ts";

/** A part of an objective that is the same formula in each of many rows. The formula has a small graph of its own. */
export interface RowTerm {
  rows: number;
  formula: Scalar;
  /** The leaves of the formula that stand for data. */
  columns: Map<Expression, ArrayLike<number>>;
  /** Those that stand for a free parameter, with its position in x: one for all the rows, or one for each. */
  slots: Map<Expression, number | Int32Array>;
}
