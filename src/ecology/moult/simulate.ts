import type { Random } from "../../numerics/random.ts";
import { range } from "../../numerics/summaries.ts";
import { type Curve, expectedCount } from "./curve.ts";
import { dateInSeason, type Plumage, seasonLength } from "./season.ts";

export interface SimulatedSeason {
  season: number;
  visits: number;
  curves: Record<Plumage, Curve>;
  /** The ratio of a count's standard deviation to a Poisson's. */
  dispersion: Record<Plumage, number>;
}

/** A gamma-Poisson count, whose variance is dispersion² times its mean. */
function drawCount(mean: number, dispersion: number, random: Random): number {
  const excess = dispersion ** 2 - 1;
  if (!(mean > 1e-9)) return 0;
  return random.poisson(excess > 0 ? random.gamma(mean / excess, excess) : mean);
}

/** Simulated counts on visits that are evenly spread through the season, give or take a quarter of their spacing. */
export function simulateSeason(
  { season, visits, curves, dispersion }: SimulatedSeason,
  random: Random,
): { date: string; adults: number; juveniles: number }[] {
  const spacing = seasonLength(season) / visits;
  return range(0, visits - 1).map((i) => {
    const day = Math.ceil(spacing * (i + 0.25 + random.uniform() / 2));
    const count = (plumage: Plumage): number =>
      drawCount(expectedCount(curves[plumage], day), dispersion[plumage], random);
    return { date: dateInSeason(season, day), adults: count("adult"), juveniles: count("juvenile") };
  });
}
