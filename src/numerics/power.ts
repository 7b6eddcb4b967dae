import betainc from "@stdlib/math-base-special-betainc";
import gammaln from "@stdlib/math-base-special-gammaln";
import studentQuantile from "@stdlib/stats-base-dists-t-quantile";

/**
 * The chance that a two-sided t test at level `alpha` rejects, when the effect is `noncentrality` standard errors.
 * t² is noncentral F, which is a Poisson mixture of beta distributions (Johnson, Kotz and Balakrishnan 1995, ch. 30).
 */
export function tTestPower(noncentrality: number, df: number, alpha: number): number {
  const critical = studentQuantile(1 - alpha / 2, df) ** 2;
  const mean = noncentrality ** 2 / 2;
  const reach = 10 + 8 * Math.sqrt(mean);
  let accepted = 0;
  for (let j = Math.max(0, Math.floor(mean - reach)); j <= mean + reach; j++) {
    const below = betainc(critical / (critical + df), j + 0.5, df / 2);
    accepted += below * Math.exp((j && j * Math.log(mean)) - mean - gammaln(j + 1));
    // The terms that remain are smaller than this, and their weights add to less than one.
    if (below < 1e-14) break;
  }
  return 1 - accepted;
}
