import { range } from "../../numerics/summaries.ts";
import type { Curve, Pulse, Visit } from "./curve.ts";
import { interpolatedBirdDays } from "./linear.ts";

/**
 * Starting curves for a surface with several minima. One pulse begins on the highest count. The other is tried in
 * each role that it can end in: a broad base or a second peak anywhere in the season, or a spike on a single visit.
 */
export function startingCurves(
  visits: readonly Visit[],
  length: number,
  components: number,
  usual?: readonly Omit<Pulse, "n">[],
): (readonly Pulse[])[] {
  const area = Math.max(interpolatedBirdDays(visits, length), 1);
  const highest = visits.reduce((best, visit) => (visit.count > best.count ? visit : best));
  const main = (sd: number): Pulse => ({ n: 0.7 * area, peak: highest.day, sd });
  const fromPriors = usual ? [usual.map((pulse) => ({ ...pulse, n: area / components }))] : [];
  if (components === 1) return [...[10, 25, 70].map((sd) => [main(sd)]), ...fromPriors];
  const peaks = range(0, 6).map((i) => 1 + (i * length) / 6);
  return [
    ...peaks.flatMap((peak) => [25, 70].map((sd): Curve => [main(20), { n: 0.3 * area, peak, sd }])),
    ...[-15, 15].map((shift): Curve => [main(50), { n: 0.3 * area, peak: highest.day + shift, sd: 12 }]),
    ...visits
      .filter(({ count }) => count > 0)
      .toSorted((a, b) => b.count - a.count)
      .slice(0, 30)
      .map(({ day, count }): Curve => [main(35), { n: 10 * count, peak: day, sd: 7 }]),
    ...fromPriors,
  ];
}
