import { asNumber } from "../../numerics/autodiff/scalar.ts";
import { range, total } from "../../numerics/summaries.ts";
import { birdDays, expectedCount, type Visit } from "./curve.ts";
import { type Components, parametersOf, type SeasonFit } from "./fit-season.ts";
import { dateInSeason, seasonLength } from "./season.ts";

/** A count with more than this share of all the birds counted decides the total alone. */
const ONE_COUNT_SHARE = 0.75;
/** A long gap matters when at least this share of the season's moult falls in it. */
const GAP_SHARE = 0.2;
/** A spike rises to this many times the curve's height at the visits on either side… */
const SPIKE_HEIGHT = 1.5;
/** …and adds at least this share to the total. */
const SPIKE_SHARE = 0.02;

/** How many times the highest count a curve may reach beyond the first and last visits, and between them. */
const MOST_HEIGHT = { outside: 5, inside: 1000 };

/** The tail of a huge pulse far from any visit can fit a few counts well. Its total is then a number without meaning. */
export function runaway(season: number, visits: readonly Visit[], { curve }: SeasonFit): string | undefined {
  const highest = Math.max(...visits.map(({ count }) => count));
  const stray = curve.find(({ n, peak }) => {
    const inside = visits[0]!.day <= peak && peak <= visits.at(-1)!.day;
    return n > 0 && expectedCount(curve, peak) > highest * MOST_HEIGHT[inside ? "inside" : "outside"];
  });
  return (
    stray &&
    `the curve runs far above every count near ${dateInSeason(season, stray.peak)}, when nobody counted, so there is no total`
  );
}

export const parametersInWords = (components: Components): string => `${components === 1 ? "three" : "six"} parameters`;

/** Reasons to distrust a season's total that its CV does not express, each as a clause. */
export function doubtsAbout(season: number, visits: readonly Visit[], fit: SeasonFit, longGapDays: number): string[] {
  const { curve, components, verdict } = fit;
  const doubts: string[] = [];
  if (!verdict.converged) doubts.push(`the fit did not converge (${verdict.reason})`);
  if (visits.length < 2 * parametersOf(components))
    doubts.push(`${visits.length} counts are few for ${parametersInWords(components)}`);
  else if (fit.dispersion === null) doubts.push("too few birds were counted to check the curve against them");
  const counts = visits.map(({ count }) => count);
  const largest = Math.max(...counts);
  if (largest > ONE_COUNT_SHARE * total(counts)) {
    doubts.push(
      `most of the birds are in the one count of ${dateInSeason(season, visits[counts.indexOf(largest)]!.day)}`,
    );
  }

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
