// Sets an old forecast beside what was later counted and measured, and finds where it went wrong.
import { mean } from "../../numerics/summaries.ts";
import { sameName } from "../colony.ts";
import { DataError } from "../data-error.ts";
import type { Forecast, ForecastYear } from "../projections/forecast.ts";
import type { MultistateFit } from "../tags/multistate/posterior.ts";
import type { YearSpan } from "../years.ts";

export interface CheckedYear extends Pick<ForecastYear, "series" | "year" | "median" | "q5" | "q95"> {
  /** A count, or the posterior mean of adult survival. Null if there is none. */
  observed: number | null;
  /** The 90% interval of a measured survival. */
  observedLower: number | null;
  observedUpper: number | null;
}

export interface SeriesScore {
  series: ForecastYear["series"];
  checked: number;
  /** The years whose observation lies outside the forecast's 90% interval. */
  outside: number[];
  /** Over the checked years. */
  meanForecast: number;
  meanObserved: number;
  /** The year in which the median is off by the largest factor. */
  worst: CheckedYear;
  /** The checked years at the end in all of which the median errs on one side, if they are `LEAST_RUN` or more. */
  finalRun: (YearSpan & { side: "low" | "high" }) | null;
}

export interface ForecastCheck {
  colony: string;
  lastFitted: number;
  /** The forecast years whose prey was taken from a survey, which no forecaster could have known. */
  preySurveyed: number[];
  years: CheckedYear[];
  scores: SeriesScore[];
  converged: boolean;
}

const LEAST_RUN = 3;

function scoreOf(years: readonly CheckedYear[]): SeriesScore {
  const error = ({ observed, median }: CheckedYear): number => Math.log(median / observed!);
  const side = Math.sign(error(years.at(-1)!));
  const run = years.slice(years.findLastIndex((it) => Math.sign(error(it)) !== side) + 1);
  return {
    series: years[0]!.series,
    checked: years.length,
    outside: years.filter(({ observed, q5, q95 }) => observed! < q5 || observed! > q95).map(({ year }) => year),
    meanForecast: mean(years.map(({ median }) => median)),
    meanObserved: mean(years.map(({ observed }) => observed!)),
    worst: years.reduce((a, b) => (Math.abs(error(b)) > Math.abs(error(a)) ? b : a)),
    finalRun:
      run.length >= LEAST_RUN && side !== 0
        ? { from: run[0]!.year, to: run.at(-1)!.year, side: side < 0 ? "low" : "high" }
        : null,
  };
}

/** A survival that its own fit has flagged is no measurement, and is left out. */
export function checkForecast(forecast: Forecast, survival: MultistateFit | undefined): ForecastCheck {
  const { colony, lastFitted } = forecast;
  if (survival && !survival.colonies.some((it) => sameName(it, colony))) {
    throw new DataError(
      `The forecast is of ${colony}, but survival was measured at ${survival.colonies.join(", ")}. ` +
        "Give the colony one name in both, or leave the input survival out.",
    );
  }
  const rates = (survival?.rates ?? []).filter(
    (rate) => rate.parameter === "phi_ad" && !rate.flag && sameName(rate.colony!, colony),
  );
  const years = forecast.years.map(({ series, year, median, q5, q95, counted }): CheckedYear => {
    const rate = series === "survival" ? rates.find((it) => it.year === year) : undefined;
    const observed = {
      observed: rate?.mean ?? counted,
      observedLower: rate?.q5 ?? null,
      observedUpper: rate?.q95 ?? null,
    };
    return { series, year, median, q5, q95, ...observed };
  });
  const scores = (["pairs", "moult", "survival"] as const)
    .map((series) => years.filter((it) => it.series === series && it.observed !== null))
    .filter((checked) => checked.length > 0)
    .map(scoreOf);
  return {
    colony,
    lastFitted,
    preySurveyed: [...new Set(forecast.years.filter((it) => it.preySurveyed).map(({ year }) => year))],
    years: years.filter(({ series }) => scores.some((score) => score.series === series)),
    scores,
    converged: forecast.converged && (survival?.converged ?? true),
  };
}
