// The posterior density on all of ℝⁿ, which is where the sampler moves.
import type { Potential } from "../../../numerics/sample/hamiltonian.ts";
import { range } from "../../../numerics/summaries.ts";
import type { Likelihood } from "./likelihood.ts";
import type { Rates } from "./rates.ts";

/** Dirichlet priors on a row of ψ: the weight on staying, and the weight that the other colonies share equally. */
const MOVEMENT_PRIORS = [
  { staying: 7, leaving: 3 },
  { staying: 8, leaving: 2 },
];

/** The log ratio of moving to staying at which chains start. */
const FIRST_LEAVING = -3;

// A probability is logistic(ax + bx³), which is close to the normal distribution function. A uniform prior is then
// nearly normal in x. On the logit scale it has long tails, in which the many weakly informed rates mix slowly.
const LINEAR = 1.6;
const CUBIC = 0.07;

/**
 * The data give only the product c of the last survival and the last detection, which leaves a thin, curved ridge. So
 * the sampler moves in c and in a share w, with φ = cʷ and p = c¹⁻ʷ. Their Jacobian is −ln c.
 */
const RIDGES = [
  ["phi_jv", "p_im"],
  ["phi_ad", "p_ad"],
] as const;

/** Its coordinates are the yearly probabilities, then each row of ψ as log ratios to staying, then the effects. */
export class Density implements Potential {
  readonly dimension: number;
  readonly #rates: Rates;
  readonly #ridges: { phi: number; p: number }[];
  /** The yearly probabilities, with c and w in the places of each ridge's φ and p. */
  readonly #shares: Float64Array;
  readonly #natural: Float64Array;
  readonly #slopes: Float64Array;

  constructor(readonly likelihood: Likelihood) {
    const { rates } = likelihood;
    const last = rates.intervals - 1;
    this.#rates = rates;
    this.#ridges = RIDGES.flatMap(([phi, p]) =>
      range(0, rates.colonyCount - 1).map((i) => ({ phi: rates.at(phi, i, last), p: rates.at(p, i, last) })),
    );
    this.#shares = new Float64Array(rates.yearlyCount);
    this.#natural = new Float64Array(rates.list.length);
    this.#slopes = new Float64Array(rates.list.length);
    this.dimension = rates.list.length - 2 * rates.colonyCount;
  }

  /**
   * Where chains start: a half for every probability, with nearly all birds staying. From equal movement, a chain can
   * settle in a false mode, in which the young of two colonies change places.
   */
  start(): Float64Array {
    const { yearlyCount, effectCount } = this.#rates;
    return new Float64Array(this.dimension).fill(FIRST_LEAVING, yearlyCount, this.dimension - effectCount);
  }

  /** The rates at a point, in a buffer that the next call overwrites. */
  ratesAt(x: Float64Array): Float64Array {
    const natural = this.#natural;
    const shares = this.#shares;
    const { yearlyCount, colonyCount: S, effectCount } = this.#rates;
    let k = 0;
    for (; k < yearlyCount; k++) shares[k] = 1 / (1 + Math.exp(-x[k]! * (LINEAR + CUBIC * x[k]! * x[k]!)));
    natural.set(shares);
    for (const { phi, p } of this.#ridges) {
      natural[phi] = Math.exp(shares[p]! * Math.log(shares[phi]!));
      natural[p] = shares[phi]! / natural[phi]!;
    }
    for (let row = 0; row < 2 * S; row++) {
      const start = yearlyCount + row * S;
      let sum = 0;
      for (let j = 0; j < S; j++) {
        natural[start + j] = j === row % S ? 1 : Math.exp(x[k++]!);
        sum += natural[start + j]!;
      }
      for (let j = 0; j < S; j++) natural[start + j]! /= sum;
    }
    for (let e = 0; e < effectCount; e++) natural[natural.length - effectCount + e] = x[k + e]!;
    return natural;
  }

  gradient(x: Float64Array, gradient: Float64Array): number {
    const logLikelihood = this.likelihood.evaluate(this.ratesAt(x), this.#slopes);
    // Each part passes the slopes on to its own coordinates, and returns its log prior with its Jacobian.
    return -(
      logLikelihood +
      this.#ofRidges() +
      this.#ofShares(x, gradient) +
      this.#ofMovements(gradient) +
      this.#ofEffects(x, gradient)
    );
  }

  #ofRidges(): number {
    const slopes = this.#slopes;
    let sum = 0;
    for (const { phi, p } of this.#ridges) {
      const c = this.#shares[phi]!;
      const w = this.#shares[p]!;
      const logC = Math.log(c);
      const inLogPhi = slopes[phi]! * this.#natural[phi]!;
      const inLogP = slopes[p]! * this.#natural[p]!;
      slopes[phi] = (w * inLogPhi + (1 - w) * inLogP + 1 / logC) / c;
      slopes[p] = logC * (inLogPhi - inLogP);
      sum += Math.log(-logC);
    }
    return sum;
  }

  #ofShares(x: Float64Array, gradient: Float64Array): number {
    const shares = this.#shares;
    const slopes = this.#slopes;
    let sum = 0;
    let product = 1;
    for (let k = 0; k < shares.length; k++) {
      const share = shares[k]!;
      const stretch = LINEAR + 3 * CUBIC * x[k]! * x[k]!;
      const jacobian = stretch * share * (1 - share);
      gradient[k] = -(slopes[k]! * jacobian + stretch * (1 - 2 * share) + (6 * CUBIC * x[k]!) / stretch);
      product *= jacobian;
      if (product < 1e-100) {
        sum += Math.log(product);
        product = 1;
      }
    }
    return sum + Math.log(product);
  }

  /** With its Jacobian, a Dirichlet prior adds α ln ψ for each entry. */
  #ofMovements(gradient: Float64Array): number {
    const natural = this.#natural;
    const slopes = this.#slopes;
    const { yearlyCount, colonyCount: S } = this.#rates;
    let sum = 0;
    for (let row = 0, k = yearlyCount; row < 2 * S; row++) {
      const start = yearlyCount + row * S;
      const { staying, leaving } = MOVEMENT_PRIORS[row < S ? 0 : 1]!;
      let rowSlope = 0;
      for (let j = 0; j < S; j++) {
        const alpha = j === row % S ? staying : leaving / (S - 1);
        sum += alpha * Math.log(natural[start + j]!);
        slopes[start + j] = slopes[start + j]! * natural[start + j]! + alpha;
        rowSlope += slopes[start + j]!;
      }
      for (let j = 0; j < S; j++)
        if (j !== row % S) gradient[k++] = natural[start + j]! * rowSlope - slopes[start + j]!;
    }
    return sum;
  }

  /** Standard normal. */
  #ofEffects(x: Float64Array, gradient: Float64Array): number {
    let sum = 0;
    for (let back = 1; back <= this.#rates.effectCount; back++) {
      const effect = x[x.length - back]!;
      sum -= (effect * effect) / 2;
      gradient[x.length - back] = effect - this.#slopes[this.#slopes.length - back]!;
    }
    return sum;
  }
}
