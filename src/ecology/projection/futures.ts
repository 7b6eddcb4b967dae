import { range } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import type { SeriesName } from "../surveys/indices.ts";
import type { SardineDraws } from "./sardine.ts";

export interface SardineScenario extends SardineDraws {
  rule: string;
  distribution: string;
}

export interface SardineFutures {
  /** What the futures rest on. */
  source: "built-in";
  series: SeriesName;
  /** The real surveys of that series. The futures start in the year after the last. */
  surveys: { year: number; tonnes: number }[];
  draws: number;
  scenarios: SardineScenario[];
}

/** For each year, the western tonnes of each draw. A year that already has a survey uses it. */
export function westernPaths(
  { surveys, draws, series }: Omit<SardineFutures, "scenarios">,
  { westernTonnes }: SardineDraws,
  firstYear: number,
  lastYear: number,
): Float64Array[] {
  const firstFuture = surveys.at(-1)!.year + 1;
  return range(firstYear, lastYear).map((year) => {
    const surveyed = surveys.find((survey) => survey.year === year);
    if (surveyed) return new Float64Array(draws).fill(surveyed.tonnes);
    if (year < firstFuture) {
      throw new DataError(
        `The projections need the ${series.survey} survey of ${year}. Add its strata to survey-strata.csv.`,
      );
    }
    const path = westernTonnes.subarray((year - firstFuture) * draws, (year - firstFuture + 1) * draws);
    if (path.length === draws) return path;
    throw new DataError(
      `The sardine futures stop before ${year}. Raise their setting years to ${lastYear - firstFuture + 1}.`,
    );
  });
}

/** The share of the stock that lay in the west in each of these years. */
export function westernProportions(
  western: ReadonlyMap<number, number>,
  whole: ReadonlyMap<number, number>,
  years: readonly number[],
): number[] {
  return years.map((year) => {
    const proportion = western.get(year)! / whole.get(year)!;
    if (Number.isFinite(proportion)) return proportion;
    throw new DataError(
      `The western share of the sardine is unknown for ${year}. ` +
        "Add that year's strata to survey-strata.csv, or change the setting distributions.",
    );
  });
}
