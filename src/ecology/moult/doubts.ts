import { asNumber } from "../../numerics/autodiff/scalar.ts";
import { range } from "../../numerics/summaries.ts";
import { birdDays, expectedCount, type Visit } from "./curve.ts";
import { CURVE_PARAMETERS, type SeasonFit } from "./fit-season.ts";
import { dateInSeason, seasonLength } from "./season.ts";

/** A long gap matters when at least this share of the season's moult falls in it. */
const GAP_SHARE = 0.2;
/** A spike rises to this many times the curve's height at the visits on either side… */
const SPIKE_HEIGHT = 1.5;
/** …and adds at least this share to the total. */
const SPIKE_SHARE = 0.02;

/** Reasons to distrust a season's total that its CV does not express, each as a clause. */
export function doubtsAbout(season: number, visits: readonly Visit[], fit: SeasonFit, longGapDays: number): string[] {
  const { curve, verdict } = fit;
  const doubts: string[] = [];
  if (!verdict.converged) doubts.push(`the fit did not converge (${verdict.reason})`);
  if (visits.length < 2 * CURVE_PARAMETERS) doubts.push(`${visits.length} counts are few for six parameters`);

  const end = seasonLength(season) + 1;
  const area = asNumber(birdDays(curve, 1, end));
  for (let i = 0; i <= visits.length; i++) {
    const [from, to] = [visits[i - 1]?.day ?? 1, visits[i]?.day ?? end];
    const seen = visits.slice(Math.max(i - 1, 0), i + 1).map(({ day }) => expectedCount(curve, day));
    const inside = asNumber(birdDays(curve, from, to));
    const excess = inside - ((to - from) * (seen[0]! + seen.at(-1)!)) / 2;
    const highest = Math.max(...range(from, to).map((day) => expectedCount(curve, day)));
    const between = `between ${dateInSeason(season, from)} and ${dateInSeason(season, Math.min(to, end - 1))}`;
    const percent = (part: number): string => `${Math.round((100 * part) / area)}%`;
    if (to - from > longGapDays && inside > GAP_SHARE * area) {
      doubts.push(`${percent(inside)} of the total falls in a gap of ${to - from} days ${between}`);
    } else if (highest > SPIKE_HEIGHT * Math.max(...seen) && excess > SPIKE_SHARE * area) {
      doubts.push(`${percent(excess)} of the total is a spike ${between} that no count saw`);
    }
  }
  return doubts;
}
