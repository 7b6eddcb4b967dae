import { checkForecast } from "../../src/ecology/outlook/forecast-check.ts";
import { NOT_CONVERGED } from "../../src/ecology/population/lead/fit.ts";
import { defineStage, optional } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";

export const forecastCheck = defineStage({
  name: "forecast-check",
  about: "Sets a forecast beside the counts that were later made and the adult survival that was later measured.",
  inputs: { forecast: kinds.forecast, survival: optional(kinds.multistateSurvival) },
  output: kinds.forecastCheck,
  run({ inputs: { forecast, survival }, origin, warn }) {
    const value = checkForecast(forecast, survival);
    if (!value.converged) warn(NOT_CONVERGED);
    if (value.scores.length === 0)
      warn(`Nothing has been observed after ${value.lastFitted}. Connect the later counts to the forecast.`);
    const table = toCsv(value.years, {
      series: (row) => row.series,
      year: (row) => row.year,
      median: (row) => row.median,
      q5: (row) => row.q5,
      q95: (row) => row.q95,
      observed: (row) => row.observed,
      observed_q5: (row) => row.observedLower,
      observed_q95: (row) => row.observedUpper,
      inside: ({ observed, q5, q95 }) => (observed === null ? null : q5 <= observed && observed <= q95),
      converged: () => value.converged,
      origin: () => origin,
    });
    const scores = value.scores.map(
      ({ series, checked, outside }) => `${series} ${checked - outside.length} of ${checked}`,
    );
    return { value, files: { "check.csv": table }, summary: `within 90% intervals: ${scores.join(", ") || "nothing"}` };
  },
});
