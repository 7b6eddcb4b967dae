import { range } from "../../numerics/summaries.ts";
import { DataError } from "../data-error.ts";
import { type BiomassIndex, type SeriesName, surveySeries } from "../surveys/indices.ts";
import type { YearSpan } from "../years.ts";
import { NO_FISHING } from "./harvest-rule.ts";
import type { SardineDraws, SardineSimulation } from "./sardine.ts";
import type { Envelope } from "./statistics.ts";

export interface SardineScenario extends SardineDraws {
  rule: string;
  distribution: string;
  /** Of the western tonnes. */
  envelopes: Envelope[];
  /** Empty without fishing, and for a scenario from a file. */
  tacCurve: { survey: number; tac: number }[];
}

export interface SardineFutures {
  /** What the futures rest on. */
  source: "built-in" | "file";
  series: SeriesName;
  /** The real surveys of that series. The futures start in the year after the last. */
  surveys: { year: number; tonnes: number }[];
  draws: number;
  scenarios: SardineScenario[];
}

interface HistorySettings {
  western: SeriesName;
  wholeRegion: string;
  lastTac: number;
  /** Without it, the last survey. */
  lastYear?: number;
}

function lastYearOf({ scenarios }: SardineFutures): number {
  return scenarios[0]!.annual.at(-1)!.year;
}

/** The rule that is named or, if none is, the first. */
export function chosenRule({ scenarios }: { scenarios: readonly { rule: string }[] }, named?: string): string {
  const rules = [...new Set(scenarios.map(({ rule }) => rule))].filter((rule) => rule !== NO_FISHING);
  const chosen = named ?? rules[0];
  if (chosen !== undefined && rules.includes(chosen)) return chosen;
  throw new DataError(
    rules.length > 0
      ? `The sardine futures have no rule "${named}". Use one of: ${rules.join(", ")}.`
      : "The sardine futures have no harvest rule to compare with no fishing. Add one to their setting rules.",
  );
}

/** For each year, the western tonnes of each draw. A year that already has a survey uses it. */
export function westernPaths(
  { surveys, draws, series }: Pick<SardineFutures, "surveys" | "draws" | "series">,
  { westernTonnes }: Pick<SardineDraws, "westernTonnes">,
  years: readonly number[],
): Float64Array[] {
  const firstFuture = surveys.at(-1)!.year + 1;
  return years.map((year) => {
    const surveyed = surveys.find((survey) => survey.year === year);
    if (surveyed) return new Float64Array(draws).fill(surveyed.tonnes);
    if (year < firstFuture) {
      throw new DataError(
        `The projections need the ${series.survey} survey of ${year}. Add its strata to survey-strata.csv.`,
      );
    }
    return westernTonnes.subarray((year - firstFuture) * draws, (year - firstFuture + 1) * draws);
  });
}

/** Why the futures cannot carry a projection to this year, if they cannot. */
export function shortfall(futures: SardineFutures, year: number): string | undefined {
  if (year <= lastYearOf(futures)) return undefined;
  const remedy =
    futures.source === "file"
      ? "Add the later years to the file of trajectories."
      : `Raise their setting years to ${year - futures.surveys.at(-1)!.year}.`;
  return `The sardine futures stop before ${year}. ${remedy}`;
}

export function requireYear(futures: SardineFutures, year: number): void {
  const message = shortfall(futures, year);
  if (message) throw new DataError(message);
}

/** Where the sardine stand after the last survey, and the western proportions of each run of past years. */
export function sardineHistory(
  indices: readonly BiomassIndex[],
  { western: series, wholeRegion, lastTac, lastYear }: HistorySettings,
): { start: SardineSimulation["start"]; proportionsIn(span: YearSpan): number[] } {
  const western = new Map([...surveySeries(indices, series)].filter(([year]) => year <= (lastYear ?? year)));
  const whole = surveySeries(indices, { ...series, region: wholeRegion });
  const year = lastYear ?? Math.max(...western.keys());
  if (!whole.has(year) || !western.has(year)) {
    throw new DataError(
      `The sardine futures start from the whole stock in ${year}, but region ${wholeRegion} is incomplete ` +
        "in that survey. Add its other strata to survey-strata.csv.",
    );
  }
  return {
    start: {
      year,
      survey: whole.get(year)! / 1000,
      westernSurvey: western.get(year)! / 1000,
      westernMaximum: Math.max(...western.values()) / 1000,
      tac: lastTac,
    },
    proportionsIn: ({ from, to }) => westernProportions(western, whole, range(from, to)),
  };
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
