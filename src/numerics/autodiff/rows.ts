// A term over many rows. It means the sum of its rows; a tracer that can compile loops takes it whole.
import { isList, isScalar, notANumber } from "./arguments.ts";
import { type Expression, MOST_OPERATIONS, type Scalar, tooManyOperations } from "./graph.ts";
import { add } from "./scalar.ts";

export type Columns = Readonly<Record<string, ArrayLike<number>>>;
export type RowFunction = (row: Record<string, Scalar>) => Scalar;

export interface RowTracer {
  /** A value that stands for the whole sum, or else that of `byRow`, which traces the rows one by one. */
  sumOver(columns: Columns, term: RowFunction, byRow: () => Scalar): Scalar;
  at(vector: ArrayLike<Scalar>, position: Expression): Scalar;
  /** The column that a traced value stands for, if it is one. */
  columnOf(value: Expression): ArrayLike<number> | undefined;
}

/** A model's `evaluate` is synchronous, so one tracer is at work at a time. */
let tracer: RowTracer | undefined;

export function withRowTracer<T>(next: RowTracer | undefined, trace: () => T): T {
  const before = tracer;
  tracer = next;
  try {
    return trace();
  } finally {
    tracer = before;
  }
}

/** The numbers behind a datum: itself, or its column. A value that depends on parameters has none. */
export function dataIn(value: Scalar): ArrayLike<number> {
  return typeof value === "number" ? [value] : (tracer?.columnOf(value) ?? []);
}

function countRows(columns: Columns): number {
  const entries = Object.entries(columns ?? {});
  if (entries.length === 0 || Array.isArray(columns))
    throw new TypeError("sumOver needs named columns of numbers, such as { count, year }.");
  const [first, { length } = []] = entries[0]!;
  for (const [name, column] of entries) {
    if (!isList(column)) throw new TypeError(`The column ${name} of sumOver is not a list of numbers.`);
    if (column.length !== length)
      throw new RangeError(`The column ${name} of sumOver has ${column.length} rows, but ${first} has ${length}.`);
    for (let i = 0; i < length; i++) {
      if (typeof column[i] !== "number" || Number.isNaN(column[i]))
        throw notANumber(`Row ${i + 1} of the column ${name}`, column[i]);
    }
  }
  return length;
}

/** The sum of `term` over the rows of some columns. A term that branches on a row's values is traced row by row. */
export function sumOver<C extends Columns>(columns: C, term: (row: Record<keyof C, Scalar>) => Scalar): Scalar {
  const rows = countRows(columns);
  const checkedTerm: RowFunction = (row) => {
    const value = term(row as Record<keyof C, Scalar>);
    if (!isScalar(value)) throw new TypeError("The function given to sumOver must return the term of one row.");
    return value;
  };
  if (rows === 0) return 0;
  const byRow = (): Scalar => {
    const names = Object.keys(columns);
    let total: Scalar = 0;
    let halfway = 0;
    for (let i = 0; i < rows; i++) {
      // The second thousand rows show how large the graph will be. The first include all that is shared.
      if (i === 1000 && typeof total !== "number") halfway = total.id;
      if (
        i === 2000 &&
        typeof total !== "number" &&
        halfway > 0 &&
        ((total.id - halfway) / 1000) * rows > 2 * MOST_OPERATIONS
      )
        throw tooManyOperations();
      const row: Record<string, Scalar> = {};
      for (const name of names) row[name] = columns[name]![i]!;
      total = add(total, checkedTerm(row));
    }
    return total;
  };
  return tracer ? tracer.sumOver(columns, checkedTerm, byRow) : byRow();
}

export function checkPosition(position: number, length: number): number {
  if (Number.isInteger(position) && position >= 0 && position < length) return position;
  throw new RangeError(`at was given the position ${position}, but the vector's positions are 0 to ${length - 1}.`);
}

/** The element of a vector at a position, counting from 0. Within `sumOver`, the position can come from a column. */
export function at(vector: ArrayLike<Scalar>, position: Scalar): Scalar {
  if (!isList(vector)) throw new TypeError('The first argument of at must be a vector, such as vector("u").');
  if (!isScalar(position)) throw notANumber("The position given to at", position);
  if (typeof position === "number") return vector[checkPosition(position, vector.length)]!;
  if (!tracer) throw new TypeError("A position must come from the data. It cannot depend on a parameter.");
  return tracer.at(vector, position);
}
