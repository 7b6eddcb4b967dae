// The census model of JARA (Winker, Pacoureau and Sherley), with its states integrated out by a Kalman filter.
//
//     x(t+1) = x(t) + d + e(t),  e ~ N(0, σ²)      x is the log of true numbers, and d the colony's drift
//     y(t) ~ N(x(t), h)                            y is the log count
//
// The filter follows the pair (x, d): their means m and b, their variances A and C, and their covariance B.
import type { Random } from "../../numerics/random.ts";

/** Of x in the first year, about the log of the colony's first count. */
const FIRST_VARIANCE = 0.5 ** 2;
const DRIFT_VARIANCE = 1000;
const LOG_TWO_PI = Math.log(2 * Math.PI);

export interface Variances {
  /** σ². */
  process: number;
  /** h. */
  observation: number;
}

/** One colony's log counts in consecutive years, with NaN where it was not counted. */
export class ColonyFilter {
  readonly #first: number;
  /** m, b, A, B and C after each year of the latest filtering. */
  readonly #kept: Float64Array;

  constructor(readonly logCounts: Float64Array) {
    this.#first = logCounts.find((y) => !Number.isNaN(y))!;
    this.#kept = new Float64Array(5 * logCounts.length);
  }

  logLikelihood({ process, observation }: Variances): number {
    const { logCounts } = this;
    const kept = this.#kept;
    let m = this.#first;
    let b = -process / 2;
    let A = FIRST_VARIANCE;
    let B = 0;
    let C = DRIFT_VARIANCE;
    let deviance = 0;
    // One logarithm of a product costs far less than one for each count.
    let product = 1;
    for (let t = 0; t < logCounts.length; t++) {
      if (t > 0) {
        m += b;
        A += 2 * B + C + process;
        B += C;
      }
      const y = logCounts[t]!;
      if (!Number.isNaN(y)) {
        const precision = 1 / (A + observation);
        const w = y - m;
        deviance += LOG_TWO_PI + w * w * precision;
        product *= precision;
        if (product > 1e200 || product < 1e-200) {
          deviance -= Math.log(product);
          product = 1;
        }
        m += A * w * precision;
        b += B * w * precision;
        C -= B * B * precision;
        B *= observation * precision;
        A *= observation * precision;
      }
      kept[5 * t] = m;
      kept[5 * t + 1] = b;
      kept[5 * t + 2] = A;
      kept[5 * t + 3] = B;
      kept[5 * t + 4] = C;
    }
    return (Math.log(product) - deviance) / 2;
  }

  /** Draws every year's x into `path`, from the last year back, and returns the d that was drawn with them. */
  draw(variances: Variances, random: Random, path: Float64Array): number {
    this.logLikelihood(variances);
    const { process } = variances;
    const kept = this.#kept;
    const last = this.logCounts.length - 1;
    const drift = kept[5 * last + 1]! + Math.sqrt(kept[5 * last + 4]!) * random.normal();
    for (let t = last; t >= 0; t--) {
      const slope = kept[5 * t + 3]! / kept[5 * t + 4]!;
      let mean = kept[5 * t]! + slope * (drift - kept[5 * t + 1]!);
      let variance = kept[5 * t + 2]! - slope * kept[5 * t + 3]!;
      if (t < last) {
        const gain = variance / (variance + process);
        mean += gain * (path[t + 1]! - drift - mean);
        variance = gain * process;
      }
      path[t] = mean + Math.sqrt(variance) * random.normal();
    }
    return drift;
  }
}
