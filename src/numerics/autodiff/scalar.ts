// Arithmetic for models. Given plain numbers these functions compute; given a traced value they record.
import type { BinaryOperation, Expression, Scalar, UnaryOperation } from "./graph.ts";
import { polygammaOf, unaryFunctions } from "./primitives.ts";

export type { Scalar };

/** Orders the operands of a commutative operation, so that a·b and b·a are one node. */
function commute(operation: "add" | "mul", a: Expression, b: Scalar): Expression {
  return typeof b !== "number" && b.id < a.id ? a.graph.apply(operation, b, a) : a.graph.apply(operation, a, b);
}

function plus(a: Scalar, b: Scalar): Scalar {
  if (typeof a === "number") return typeof b === "number" ? a + b : plus(b, a);
  return b === 0 ? a : commute("add", a, b);
}

/** A zero factor wins even over an infinite one, so that a count of 0 contributes 0·ln 0 = 0 to a likelihood. */
function times(a: Scalar, b: Scalar): Scalar {
  if (a === 0 || b === 0) return Number.isNaN(a) || Number.isNaN(b) ? Number.NaN : 0;
  if (typeof a === "number") return typeof b === "number" ? a * b : times(b, a);
  if (b === 1) return a;
  return b === -1 ? neg(a) : commute("mul", a, b);
}

export function sum(terms: readonly Scalar[]): Scalar {
  return terms.reduce(plus, 0);
}

export function add(...terms: Scalar[]): Scalar {
  return sum(terms);
}

export function mul(...factors: Scalar[]): Scalar {
  return factors.reduce(times, 1);
}

export function sub(a: Scalar, b: Scalar): Scalar {
  if (typeof a !== "number") return b === 0 ? a : a.graph.apply("sub", a, b);
  if (typeof b === "number") return a - b;
  return a === 0 ? neg(b) : b.graph.apply("sub", a, b);
}

export function div(a: Scalar, b: Scalar): Scalar {
  if (typeof a !== "number") return b === 1 ? a : a.graph.apply("div", a, b);
  if (typeof b === "number") return a / b;
  return a === 0 ? 0 : b.graph.apply("div", a, b);
}

function unary(operation: UnaryOperation, x: Scalar): Scalar {
  return typeof x === "number" ? unaryFunctions[operation](x) : x.graph.apply(operation, x);
}

export const neg = (x: Scalar): Scalar => (typeof x !== "number" && x.operation === "neg" ? x.a : unary("neg", x));
export const square = (x: Scalar): Scalar => times(x, x);
export const sqrt = (x: Scalar): Scalar => unary("sqrt", x);
export const exp = (x: Scalar): Scalar => unary("exp", x);
export const expm1 = (x: Scalar): Scalar => unary("expm1", x);
export const log = (x: Scalar): Scalar => unary("log", x);
export const log1p = (x: Scalar): Scalar => unary("log1p", x);
export const logistic = (x: Scalar): Scalar => unary("logistic", x);
/** ln(1 + eˣ), without overflow. */
export const softplus = (x: Scalar): Scalar => unary("softplus", x);
export const logGamma = (x: Scalar): Scalar => unary("logGamma", x);
export const normalCdf = (x: Scalar): Scalar => unary("normalCdf", x);
/** max(x, 0). */
export const positivePart = (x: Scalar): Scalar => unary("positivePart", x);
/** 1 where x > 0, and otherwise 0. */
export const step = (x: Scalar): Scalar => unary("step", x);
/** 0 where x > 0, and otherwise infinite. Added to an objective, it rules the rest out. */
export const wall = (x: Scalar): Scalar => unary("wall", x);

export function polygamma(x: Scalar, order: number): Scalar {
  return typeof x === "number" ? polygammaOf(x, order) : x.graph.apply("polygamma", x, order);
}

export const dot = (a: readonly Scalar[], b: readonly Scalar[]): Scalar => sum(a.map((value, i) => mul(value, b[i]!)));

/** An operation of one graph, done again on other operands. */
export function redo(operation: BinaryOperation | UnaryOperation, a: Scalar, b: Scalar): Scalar {
  switch (operation) {
    case "add":
      return plus(a, b);
    case "sub":
      return sub(a, b);
    case "mul":
      return times(a, b);
    case "div":
      return div(a, b);
    case "polygamma":
      return polygamma(a, b as number);
    default:
      return unary(operation, a);
  }
}

/** The result of a calculation that was given plain numbers only. */
export function asNumber(x: Scalar): number {
  if (typeof x !== "number") throw new TypeError("A traced value has no number until its graph is compiled and run.");
  return x;
}
