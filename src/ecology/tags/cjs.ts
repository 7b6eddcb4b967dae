import { add, div, exp, log, log1p, mul, neg, type Scalar, sub, sum } from "../../numerics/autodiff/scalar.ts";
import { total } from "../../numerics/summaries.ts";
import { type MArrays, resightings } from "./m-array.ts";

/** One entry for each interval between occasions. */
export interface CjsRates {
  logSurvival: readonly Scalar[];
  /** The chance of being seen at the end of the interval. */
  resighting: readonly Scalar[];
  /** t: a bird first released at the start of the interval survives it with a further factor exp(−t). */
  transience: readonly Scalar[];
}

/**
 * The Cormack-Jolly-Seber negative log-likelihood with transients, without the multinomial constant. Terms are
 * collected by interval, so its cost is linear in the occasions and does not depend on the number of birds.
 */
export function cjsNegativeLogLikelihood(arrays: MArrays, { logSurvival, resighting, transience }: CjsRates): Scalar {
  const { firstReleases, reReleases } = arrays;
  const intervals = firstReleases.length;
  const seen = resightings(arrays);
  const terms: Scalar[] = [];
  /** 1 − χ: the chance that a bird alive at the start of the interval is ever seen again. */
  let seenAgain: Scalar = 0;
  for (let i = intervals - 1; i >= 0; i--) {
    const p = resighting[i]!;
    seenAgain = mul(exp(logSurvival[i]!), add(p, mul(sub(1, p), seenAgain)));
    const releasedSoFar = [...firstReleases.slice(0, i + 1), ...reReleases.slice(0, i + 1)];
    const knownAlive = total(releasedSoFar.flatMap((row) => row.slice(i, intervals)));
    terms.push(
      mul(knownAlive, logSurvival[i]!),
      mul(seen[i]!, log(p)),
      mul(knownAlive - seen[i]!, log1p(neg(p))),
      mul(-total(firstReleases[i]!.slice(0, intervals)), transience[i]!),
      mul(firstReleases[i]![intervals]!, log1p(neg(mul(exp(neg(transience[i]!)), seenAgain)))),
      mul(reReleases[i]![intervals]!, log1p(neg(seenAgain))),
    );
  }
  return neg(sum(terms));
}

/** Entry [i][j]: of the birds first released on occasion i, the number expected to be alive on occasion j + 1. */
export function expectedAlive(
  { firstReleases }: MArrays,
  { logSurvival, transience }: Omit<CjsRates, "resighting">,
): Scalar[][] {
  return firstReleases.map((row, i) => {
    let alive = mul(total(row), exp(neg(transience[i]!)));
    return logSurvival.map((interval, j) => {
      if (j < i) return 0;
      alive = mul(alive, exp(interval));
      return alive;
    });
  });
}

/** The re-sighting probabilities at which each year's expected number of sightings is the observed one. */
export function forcedResighting(arrays: MArrays, rates: Omit<CjsRates, "resighting">): Scalar[] {
  const alive = expectedAlive(arrays, rates);
  // Birds that were known before the first occasion belong to no cohort, and so are in neither count.
  return alive.map((_, j) =>
    div(total(arrays.cohortSightings.map((row) => row[j]!)), sum(alive.map((row) => row[j]!))),
  );
}
