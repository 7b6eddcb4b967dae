// The printed cells that follow from moult curves and totals (Robinson 2013, Tables 2.2 and 2.3 and section 3.2.3).
import { asNumber } from "../../numerics/autodiff/scalar.ts";
import { mean, range, total } from "../../numerics/summaries.ts";
import { type SeasonCurve, seasonTotal } from "../moult/curve.ts";
import { type Plumage, seasonLength } from "../moult/season.ts";
import type { MoultSeason } from "../moult/series.ts";
import type { YearSpan } from "../years.ts";
import type { ComputedCell } from "./computed.ts";
import { quantityName } from "./printed.ts";

export interface LinearTotal {
  colony: string;
  season: number;
  adults: number;
  juveniles: number;
}

const birds = { adult: "adults", juvenile: "juveniles" } as const;

/** Each curve's total and its difference from the interpolated total, and each season's juvenile proportion. */
export function curveCells(
  curves: readonly SeasonCurve[],
  linear: readonly LinearTotal[],
  sheddingDays: number,
): ComputedCell[] {
  const totalOf = (season: number, plumage: Plumage): number => {
    const found = curves.find((it) => it.season === season && it.plumage === plumage);
    return found ? asNumber(seasonTotal(found.curve, seasonLength(season), sheddingDays)) : Number.NaN;
  };
  return curves
    .flatMap(({ season, plumage }) => {
      const moulters = totalOf(season, plumage);
      const interpolated = linear.find((row) => row.season === season)?.[birds[plumage]] ?? Number.NaN;
      return Object.entries({
        [birds[plumage]]: moulters,
        [`${birds[plumage]}_difference_percent`]: 100 * (moulters / interpolated - 1),
        ...(plumage === "juvenile" && { juvenile_proportion: moulters / (moulters + totalOf(season, "adult")) }),
      }).map(([name, value]) => ({ quantity: quantityName("season", season, name), value }));
    })
    .filter(({ value }) => Number.isFinite(value));
}

/** The curves as they would be if one of them had this many bird-days in its first pulse. */
export function withOtherPulse(
  curves: readonly SeasonCurve[],
  { season, plumage, n1 }: { season: number; plumage: Plumage; n1: number },
): SeasonCurve[] {
  return curves.map((it) =>
    it.season === season && it.plumage === plumage ? { ...it, curve: [{ ...it.curve[0], n: n1 }, it.curve[1]] } : it,
  );
}

/** The exponential of the least-squares slope of ln adults on season. NaN if a season is missing. */
export function growthRate(seasons: readonly MoultSeason[], { from, to }: YearSpan): number {
  const years = range(from, to);
  const centred = years.map((year) => year - mean(years));
  const logs = years.map((year) => Math.log(seasons.find(({ season }) => season === year)?.adults ?? Number.NaN));
  return Math.exp(total(centred.map((x, i) => x * logs[i]!)) / total(centred.map((x) => x * x)));
}
