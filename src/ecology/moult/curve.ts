// The double Gaussian of Robinson (2013), equations 2.1 to 2.6.
import {
  add,
  asNumber,
  div,
  log,
  mul,
  normalCdf,
  type Scalar,
  softplus,
  square,
  sub,
  sum,
} from "../../numerics/autodiff/scalar.ts";
import type { Plumage } from "./season.ts";

/** One normal pulse of moulting: `n` bird-days in all, centred on day `peak`. */
export interface Pulse<T extends Scalar = number> {
  n: T;
  peak: T;
  sd: T;
}

/** A curve of one component has a second pulse of no birds. */
export type Curve<T extends Scalar = number> = readonly [Pulse<T>, Pulse<T>];

export interface Visit {
  day: number;
  count: number;
}

/** Kept on the log scale, because far from both peaks the expected count underflows. */
export function logExpectedCount(curve: Curve<Scalar>, day: number): Scalar {
  const [first, second] = curve.map(({ n, peak, sd }) =>
    sub(log(div(n, mul(sd, Math.sqrt(2 * Math.PI)))), mul(0.5, square(div(sub(day, peak), sd)))),
  ) as [Scalar, Scalar];
  return curve[1].n === 0 ? first : add(first, softplus(sub(second, first)));
}

export function expectedCount(curve: Curve, day: number): number {
  return Math.exp(asNumber(logExpectedCount(curve, day)));
}

/** The area under the curve between two days. */
export function birdDays(curve: Curve<Scalar>, from: number, to: number): Scalar {
  return sum(
    curve.map(({ n, peak, sd }) => mul(n, sub(normalCdf(div(sub(to, peak), sd)), normalCdf(div(sub(from, peak), sd))))),
  );
}

/** The birds that moult within a season of `length` days, if each is seen shedding for `sheddingDays`. */
export function seasonTotal(curve: Curve<Scalar>, length: number, sheddingDays: number): Scalar {
  return div(birdDays(curve, 1, length + 1), sheddingDays);
}

export interface SeasonCurve {
  season: number;
  plumage: Plumage;
  curve: Curve;
}
