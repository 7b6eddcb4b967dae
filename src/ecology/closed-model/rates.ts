// A bounded annual rate that follows a fish index, by either method of Robinson and Butterworth (2010).
import {
  add,
  div,
  exp,
  log,
  logistic,
  mul,
  neg,
  positivePart,
  type Scalar,
  square,
  sub,
  sum,
} from "../../numerics/autodiff/scalar.ts";
import type { Lookup, Parameter } from "../../numerics/model/model.ts";
import { findRoot } from "../../numerics/root.ts";
import { DataError } from "../data-error.ts";
import { betaTerm } from "../population/model.ts";

export interface RateSettings {
  least: number;
  most: number;
  /** σ̃: the sd of the rate about its curve. */
  sd: number;
}

export interface DrivenRate extends RateSettings {
  /** The suffix of its parameters. */
  name: string;
  /** ln B by year, and its extremes. */
  drivers: { year: number; logIndex: number }[];
  lowest: number;
  highest: number;
  /** The curve that a fit starts from: its logit at the lowest index, and its μ. */
  start: { logit: number; slope: number };
}

export interface RateSeries {
  /** Of the curve logistic(μ·ln B + η). */
  mu: Scalar;
  eta: Scalar;
  /** The rate in each year. */
  values: Scalar[];
  penalty: Scalar;
}

export interface RateModel {
  parameters: Parameter[];
  evaluate(value: Lookup): RateSeries;
}

/** A start that the bounds exclude is drawn in to just within them. */
export function uniform(name: string, [lower, upper]: [number, number], start: number): Parameter {
  const margin = (upper - lower) / 100;
  return { name, lower, upper, start: Math.min(Math.max(start, lower + margin), upper - margin) };
}

export function rateAt(logit: Scalar, { least, most }: RateSettings): Scalar {
  return add(least, mul(most - least, logistic(logit)));
}

export interface LogisticSettings {
  /** The cap on the effects' sd starts, and levels off, where the rate is these shares of its most. */
  capShares: [number, number];
  /** The uniform prior of μ and of η. */
  curveBounds: [number, number];
}

/** f*(Z) of equation 12: the inverse slope of the rate in Z, rounded off toward a cap. */
export function cappedInverseSlope(z: Scalar, { least, most }: RateSettings, shares: [number, number]): Scalar {
  const inverseSlopeAt = (rate: number): number => (most - least) / ((rate - least) * (most - rate));
  const [knee, cap] = shares.map((share) => inverseSlopeAt(share * most)) as [number, number];
  const gap = cap - knee;
  const f = div(add(2, exp(z), exp(neg(z))), most - least);
  const excess = positivePart(sub(f, knee));
  const belowKnee = sub(knee, positivePart(sub(knee, f)));
  return add(belowKnee, div(mul(gap, excess), add(gap, excess)));
}

/**
 * Equations 5 to 14. Each year's parameter is ε in units of its sd. That leaves the mode as it is, and gives a sampler
 * the normal priors of the paper's Table 2, whose ln sd terms its penalty drops.
 */
export function adjustedLogistic(rate: DrivenRate, { capShares, curveBounds }: LogisticSettings): RateModel {
  const { name, drivers, start } = rate;
  const effect = { start: 0, lower: Number.NEGATIVE_INFINITY, upper: Number.POSITIVE_INFINITY, random: true };
  return {
    parameters: [
      uniform(`mu_${name}`, curveBounds, start.slope),
      uniform(`eta_${name}`, curveBounds, start.logit - start.slope * rate.lowest),
      ...drivers.map(({ year }) => ({ name: `effect_${name}_${year}`, ...effect })),
    ],
    evaluate(value) {
      const [mu, eta] = [value(`mu_${name}`), value(`eta_${name}`)];
      const years = drivers.map(({ year, logIndex }) => {
        const z = add(mul(mu, logIndex), eta);
        const standardised = value(`effect_${name}_${year}`);
        return { z, standardised, epsilon: mul(rate.sd, cappedInverseSlope(z, rate, capShares), standardised) };
      });
      return {
        mu,
        eta,
        values: years.map(({ z, epsilon }) => rateAt(add(z, epsilon), rate)),
        penalty: add(
          mul(0.5, sum(years.map(({ standardised }) => square(standardised)))),
          square(sum(years.map(({ epsilon }) => epsilon))),
        ),
      };
    },
  };
}

/** A shape of exactly 1 is ruled out, so the optimiser's bounds stop just short of it. */
const LEAST_SHAPE = 1.001;
/** Keeps the logs of a scaled rate, and of its complement, finite. */
const EDGE = 0.001;

/** The largest logit of a mean at which a beta distribution with this sd has both shapes above 1. */
export function widestLogit(sd: number): number | null {
  const smallerShape = (mean: number): number => (1 - mean) * ((mean * (1 - mean)) / sd ** 2 - 1) - LEAST_SHAPE;
  if (smallerShape(0.5) <= 0) return null;
  const mean = findRoot(smallerShape, 0.5, 1);
  return Math.log(mean / (1 - mean));
}

/**
 * Equations 15 to 20, with the whole beta density, since its mean is estimated. The curve is declared by its logits at
 * the lowest and the highest index. Both shapes then exceed 1 in every year just when those two lie within plain
 * bounds, and a flat prior on them is flat on μ and η.
 */
export function betaDistributed(rate: DrivenRate): RateModel {
  const { name, drivers, least, most, lowest, highest, start } = rate;
  const sd = rate.sd / (most - least);
  const widest = widestLogit(sd);
  if (widest === null)
    throw new DataError(`An sd of ${rate.sd} in ${name} is too wide for a beta distribution with one peak. Lower it.`);
  const scaled = { start: 1 / (1 + Math.exp(-start.logit)), lower: EDGE, upper: 1 - EDGE, random: true };
  return {
    parameters: [
      uniform(`logit_${name}_at_least_fish`, [-widest, widest], start.logit),
      uniform(`logit_${name}_at_most_fish`, [-widest, widest], start.logit + start.slope * (highest - lowest)),
      ...drivers.map(({ year }) => ({ name: `scaled_${name}_${year}`, ...scaled })),
    ],
    evaluate(value) {
      const [atLeast, atMost] = [value(`logit_${name}_at_least_fish`), value(`logit_${name}_at_most_fish`)];
      const mu = div(sub(atMost, atLeast), highest - lowest);
      const eta = sub(atMost, mul(mu, highest));
      const shares = drivers.map(({ year }) => value(`scaled_${name}_${year}`));
      const terms = shares.map((share, i) =>
        betaTerm(log(div(share, sub(1, share))), logistic(add(mul(mu, drivers[i]!.logIndex), eta)), sd),
      );
      return { mu, eta, values: shares.map((share) => add(least, mul(most - least, share))), penalty: sum(terms) };
    },
  };
}
