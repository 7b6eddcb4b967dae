// Rank-normalised R-hat and effective sample sizes (Vehtari, Gelman, Simpson, Carpenter and Bürkner 2021).
import erfcinv from "@stdlib/math-base-special-erfcinv";
import { mean, quantiles, standardDeviation } from "../summaries.ts";

type Chains = readonly Float64Array[];

export interface DrawSummary {
  mean: number;
  sd: number;
  median: number;
  q5: number;
  q95: number;
  /** These four are NaN if the draws never vary, and the tail ESS also if the 95% point is their maximum. */
  rhat: number;
  essBulk: number;
  essTail: number;
  mcseMean: number;
}

export function pooled(chains: Chains): Float64Array {
  const all = new Float64Array(chains.length * chains[0]!.length);
  for (const [c, chain] of chains.entries()) all.set(chain, c * chain.length);
  return all;
}

/** Each chain as its two halves. The middle draw of an odd number is dropped. */
function halves(chains: Chains): Chains {
  const half = Math.floor(chains[0]!.length / 2);
  return chains.flatMap((chain) => [chain.subarray(0, half), chain.subarray(chain.length - half)]);
}

/** The normal scores of the ranks 1, 1½, 2 and so on, for the number of draws last asked about. They are dear to compute. */
let scoreTable = new Float64Array(0);

function scoresOfRanks(count: number): Float64Array {
  if (scoreTable.length !== 2 * count)
    scoreTable = new Float64Array(2 * count).map(
      (_, k) => -Math.SQRT2 * erfcinv((2 * (Math.min(1 + k / 2, count) - 3 / 8)) / (count + 1 / 4)),
    );
  return scoreTable;
}

/** The positions of the values from least to greatest, by merging runs of doubling length. */
function ordering(values: Float64Array): Int32Array {
  const n = values.length;
  let from = new Int32Array(n);
  let to = new Int32Array(n);
  for (let i = 0; i < n; i++) from[i] = i;
  for (let width = 1; width < n; width *= 2) {
    for (let start = 0; start < n; start += 2 * width) {
      const middle = Math.min(start + width, n);
      const end = Math.min(middle + width, n);
      for (let k = start, i = start, j = middle; k < end; k++)
        to[k] = j === end || (i < middle && values[from[i]!]! <= values[from[j]!]!) ? from[i++]! : from[j++]!;
    }
    [from, to] = [to, from];
  }
  return from;
}

/** Replaces each draw by the normal score of its rank. Ties share their mean rank. */
function normalScores(chains: Chains): Chains {
  const all = pooled(chains);
  const [order, table, scores] = [ordering(all), scoresOfRanks(all.length), new Float64Array(all.length)];
  for (let first = 0, next = 1; first < all.length; first = next++) {
    while (next < all.length && all[order[next]!] === all[order[first]!]) next++;
    for (let k = first; k < next; k++) scores[order[k]!] = table[first + next - 1]!;
  }
  return chains.map(({ length }, c) => scores.subarray(c * length, (c + 1) * length));
}

function mapped(chain: Float64Array, map: (value: number) => number): Float64Array {
  const result = new Float64Array(chain.length);
  for (let i = 0; i < chain.length; i++) result[i] = map(chain[i]!);
  return result;
}

/** W, the mean variance within chains, and the estimate of the whole variance that adds the part between them. */
function variances(chains: Chains): { within: number; whole: number } {
  const n = chains[0]!.length;
  const within = mean(chains.map((chain) => standardDeviation(chain) ** 2));
  return { within, whole: (within * (n - 1)) / n + standardDeviation(chains.map(mean)) ** 2 };
}

function rhat(chains: Chains): number {
  const { within, whole } = variances(chains);
  return Math.sqrt(whole / within);
}

/** Sums autocorrelations in pairs for as long as the pairs stay positive, and makes them monotone (Geyer 1992). */
function effectiveSize(chains: Chains): number {
  const n = chains[0]!.length;
  const { within, whole } = variances(chains);
  if (!(whole > 0)) return Number.NaN;
  const centred = chains.map((chain) => {
    const centre = mean(chain);
    return mapped(chain, (value) => value - centre);
  });
  const correlation = (lag: number): number => {
    let products = 0;
    for (const chain of centred) for (let i = lag; i < n; i++) products += chain[i]! * chain[i - lag]!;
    return lag === 0 ? 1 : 1 - (within - products / (n * chains.length)) / whole;
  };

  let time = -1;
  for (let lag = 0, smallest = Number.POSITIVE_INFINITY; ; lag += 2) {
    const even = correlation(lag);
    const pair = even + correlation(lag + 1);
    if (!(pair > 0 && lag < n - 5)) {
      // Half of the last pair steadies the estimate for antithetic chains.
      time += pair >= 0 ? even : Math.max(even, 0);
      break;
    }
    smallest = Math.min(smallest, pair);
    time += 2 * smallest;
  }
  const size = n * chains.length;
  return size / Math.max(time, 1 / Math.log10(size));
}

/** The chains must be of one length. */
export function summariseDraws(chains: Chains): DrawSummary {
  const all = pooled(chains);
  const [q5, median, q95] = quantiles(all, [0.05, 0.5, 0.95]);
  const sd = standardDeviation(all);
  const split = halves(chains);
  const transformed = (map: (value: number) => number): Chains => split.map((chain) => mapped(chain, map));
  const scores = normalScores(split);
  return {
    mean: mean(all),
    sd,
    median,
    q5,
    q95,
    rhat: Math.max(rhat(scores), rhat(normalScores(transformed((value) => Math.abs(value - median))))),
    essBulk: effectiveSize(scores),
    essTail: Math.min(...[q5, q95].map((limit) => effectiveSize(transformed((value) => Number(value <= limit))))),
    mcseMean: sd / Math.sqrt(effectiveSize(split)),
  };
}
