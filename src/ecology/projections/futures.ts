import { mean, range } from "../../numerics/summaries.ts";
import { DataError, type Warn } from "../data-error.ts";
import { type BiomassIndex, type SeriesName, surveySeries } from "../surveys/indices.ts";
import { listYears, spanLabel, type YearSpan } from "../years.ts";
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
  /** Why they do not suit the surveys, if they do not. No number that rests on them then means anything. */
  doubt?: string;
  /** Whether the draws that are stored, here and by projections, may be rounded to save space. */
  singlePrecision?: boolean;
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

/** A year between two surveys takes their geometric mean, weighted by nearness. */
function surveyedIn(year: number, { surveys, series }: Pick<SardineFutures, "surveys" | "series">): number {
  const [before, after] = [surveys.findLast((it) => it.year <= year), surveys.find((it) => it.year >= year)!];
  if (before === after) return after.tonnes;
  if (!before) {
    throw new DataError(
      `The projections need the ${series.survey} survey of ${year}. Add its strata to survey-strata.csv.`,
    );
  }
  const weight = (year - before.year) / (after.year - before.year);
  return before.tonnes ** (1 - weight) * after.tonnes ** weight;
}

/** For each year, the western tonnes of each draw. A year up to the last survey takes the surveys' value. */
export function westernPaths(
  futures: Pick<SardineFutures, "surveys" | "draws" | "series">,
  { westernTonnes }: Pick<SardineDraws, "westernTonnes">,
  years: readonly number[],
): Float64Array[] {
  const { surveys, draws } = futures;
  const firstFuture = surveys.at(-1)!.year + 1;
  return years.map((year) =>
    year < firstFuture
      ? new Float64Array(draws).fill(surveyedIn(year, futures))
      : westernTonnes.subarray((year - firstFuture) * draws, (year - firstFuture + 1) * draws),
  );
}

/** Futures this many times larger or smaller than the surveys are of another stock, or in another unit. */
const FAR_FROM_SURVEYS = { "built-in": 10, file: 30 };

/** `level` is the model's capacity, or the first year's mean in a file. Both it and the surveys are in tonnes. */
export function scaleDoubt(
  source: SardineFutures["source"],
  level: number,
  wholeStock: readonly number[],
): string | undefined {
  const usual = mean(wholeStock);
  if (Math.max(level / usual, usual / level) <= FAR_FROM_SURVEYS[source]) return undefined;
  const tonnes = (value: number): string =>
    `${String(+value.toPrecision(3)).replace(/(?<=^\d+)(?=(\d{3})+$)/g, ",")} tonnes`;
  const [subject, remedy] =
    source === "file"
      ? ["The sardine trajectories start at", "Give both in tonnes."]
      : [
          "The sardine model's capacity is",
          "Give the surveys in tonnes, or set model.capacity and the harvest rule for this stock.",
        ];
  return `${subject} ${tonnes(level)}, but the surveys average ${tonnes(usual)}, so the projections mean nothing. ${remedy}`;
}

/** Why the futures cannot carry a projection to this year, if they cannot. */
function shortfall(futures: SardineFutures, year: number): string | undefined {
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

/** The horizons that the futures reach from the year `first`. They must reach the main one. `subject` is what is projected. */
export function horizonsWithin(
  futures: SardineFutures,
  { horizon, otherHorizons }: { horizon: number; otherHorizons: readonly number[] },
  { first, subject }: { first: number; subject: string },
  warn: Warn,
): number[] {
  requireYear(futures, first + horizon);
  return [...new Set([horizon, ...otherHorizons])].filter((years) => {
    const lacking = shortfall(futures, first + years);
    if (lacking) warn(`${subject} is not projected for ${years} years. ${lacking}`);
    return !lacking;
  });
}

/** Where the sardine stand after the last survey, and the western proportions of each run of past years. */
export function sardineHistory(
  indices: readonly BiomassIndex[],
  { western: series, wholeRegion, lastTac, lastYear }: HistorySettings,
  warn: Warn = () => {},
): { start: SardineSimulation["start"]; proportionsIn(span: YearSpan): number[] } {
  const western = new Map([...surveySeries(indices, series)].filter(([year]) => year <= (lastYear ?? year)));
  const whole = surveySeries(indices, { ...series, region: wholeRegion });
  const latest = Math.max(...western.keys());
  const year = lastYear ?? [...western.keys()].findLast((it) => whole.has(it)) ?? latest;
  if (year < latest)
    warn(`The sardine futures start from ${year}: region ${wholeRegion} is incomplete in the later surveys.`);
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
    proportionsIn(span) {
      const years = range(span.from, span.to);
      const unknown = years.filter((it) => !Number.isFinite(western.get(it)! / whole.get(it)!));
      if (unknown.length > 0 && unknown.length < years.length)
        warn(
          `The western share of the sardine is unknown for ${listYears(unknown)}, so ${spanLabel(span)} goes without it.`,
        );
      return westernProportions(western, whole, years);
    },
  };
}

/** The share of the stock that lay in the west, in each of these years that was surveyed. */
export function westernProportions(
  western: ReadonlyMap<number, number>,
  whole: ReadonlyMap<number, number>,
  years: readonly number[],
): number[] {
  const proportions = years.map((year) => western.get(year)! / whole.get(year)!).filter(Number.isFinite);
  if (proportions.length > 0) return proportions;
  throw new DataError(
    `The western share of the sardine is unknown for ${listYears(years)}. ` +
      "Add those strata to survey-strata.csv, or change the setting distributions.",
  );
}
