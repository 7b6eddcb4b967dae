import digamma from "@stdlib/math-base-special-digamma";
import erfc from "@stdlib/math-base-special-erfc";
import gammaln from "@stdlib/math-base-special-gammaln";
import higherPolygamma from "@stdlib/math-base-special-polygamma";
import trigamma from "@stdlib/math-base-special-trigamma";
import type { UnaryOperation } from "./graph.ts";

/** ln(1 + x) from an ordinary logarithm, correcting for the rounding of 1 + x (Goldberg 1991, theorem 4). */
function log1p(x: number): number {
  const u = x + 1;
  return u === 1 ? x : Math.log(u) * (x / (u - 1));
}

/** The functions of one number. Compiled code calls these or repeats their steps, so the two agree to the bit. */
export const unaryFunctions: Readonly<Record<UnaryOperation, (x: number) => number>> = {
  neg: (x) => -x,
  sqrt: Math.sqrt,
  exp: Math.exp,
  expm1: Math.expm1,
  log: Math.log,
  log1p,
  logistic: (x) => 1 / (1 + Math.exp(-x)),
  softplus: (x) => Math.max(x, 0) + log1p(Math.exp(-Math.abs(x))),
  logGamma: gammaln,
  normalCdf: (x) => erfc(-x * Math.SQRT1_2) / 2,
  positivePart: (x) => Math.max(x, 0),
  step: (x) => Number(x > 0),
  wall: (x) => (x > 0 ? 0 : Number.POSITIVE_INFINITY),
};

/** Derivative number `order + 1` of ln Γ(x). */
export function polygammaOf(x: number, order: number): number {
  if (order === 0) return digamma(x);
  return order === 1 ? trigamma(x) : higherPolygamma(order, x);
}
