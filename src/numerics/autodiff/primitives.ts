import digamma from "@stdlib/math-base-special-digamma";
import erfc from "@stdlib/math-base-special-erfc";
import gammaln from "@stdlib/math-base-special-gammaln";
import higherPolygamma from "@stdlib/math-base-special-polygamma";
import trigamma from "@stdlib/math-base-special-trigamma";
import type { UnaryOperation } from "./graph.ts";

/** The functions of one number. Plain evaluation and compiled code both call these, so they agree to the bit. */
export const unaryFunctions: Readonly<Record<UnaryOperation, (x: number) => number>> = {
  neg: (x) => -x,
  sqrt: Math.sqrt,
  exp: Math.exp,
  expm1: Math.expm1,
  log: Math.log,
  log1p: Math.log1p,
  logistic: (x) => 1 / (1 + Math.exp(-x)),
  softplus: (x) => Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x))),
  logGamma: gammaln,
  normalCdf: (x) => erfc(-x * Math.SQRT1_2) / 2,
};

/** Derivative number `order + 1` of ln Γ(x). */
export function polygammaOf(x: number, order: number): number {
  if (order === 0) return digamma(x);
  return order === 1 ? trigamma(x) : higherPolygamma(order, x);
}
