import { z } from "zod";
import { sameName } from "../../src/ecology/colony.ts";
import { DataError } from "../../src/ecology/data-error.ts";
import { scaledPrey } from "../../src/ecology/population/lead/data.ts";
import { lastYearOf, NOT_CONVERGED } from "../../src/ecology/population/lead/fit.ts";
import { type Forecast, forecastColony } from "../../src/ecology/projections/forecast.ts";
import { sharedPrey } from "../../src/ecology/projections/prey.ts";
import type { Origin } from "../../src/engine/origin.ts";
import { defineStage, optional } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { preyFrom } from "../population/lead/prey-input.ts";
import { horizon } from "../settings.ts";
import { gain, trajectories } from "./colony-settings.ts";
import { birdsOf, forecastAnswer } from "./forecast-answer.ts";

/** The files by which a stage leads the terminal. A fit that did not converge gives no answer. */
function leadFiles(forecast: Forecast, origin: Origin): Record<string, string> {
  const { years, change, decline, converged } = forecast;
  const own = years.filter(({ series }) => series === change.series);
  const [first, last] = [own[0]!, own.at(-1)!];
  const birds = birdsOf(forecast);
  const { declineProbability: chance, declineMcse } = decline;
  const rows = [
    { ...change, quantity: "forecast_change", words: `Change in ${birds} (end / start)`, estimate: change.ratio },
    { quantity: "forecast_decline", words: "Chance of a decline", estimate: chance, mcse: declineMcse },
  ];
  const headlines = toCsv(rows, {
    quantity: (row) => row.quantity,
    estimate: (row) => row.estimate,
    lower: (row) => ("lower" in row ? row.lower : null),
    upper: (row) => ("upper" in row ? row.upper : null),
    origin: () => origin,
    mcse: (row) => row.mcse,
    interval: (row) => ("lower" in row ? "80% of trajectories" : ""),
    label: (row) => row.words,
    converged: () => converged,
    words: (row) => row.words,
    lead: () => true,
    first_year: () => first.year,
    last_year: () => last.year,
  });
  if (!converged) return { "headlines.csv": headlines };
  const answer = `${origin === "simulated" ? "On simulated input, " : ""}${forecastAnswer(forecast)}\n`;
  return { "headlines.csv": headlines, "answer.txt": answer };
}

export const populationForecast = defineStage({
  name: "population-forecast",
  about: "Forecasts the counts of the years after a fit, and sets any later counts beside them.",
  inputs: {
    fit: kinds.populationPosterior,
    prey: optional(kinds.preyIndex),
    indices: optional(kinds.biomassIndices),
    pairs: optional(kinds.nestCounts),
    series: optional(kinds.moultSeries),
  },
  settings: z.strictObject({
    years: horizon.default(11).describe("The number of years to forecast, from the one after the fit's last."),
    trajectories,
    gain,
    leads: z.boolean().default(false).describe("Whether the forecast is the study's answer, which a run prints last."),
  }),
  output: kinds.forecast,
  run({ inputs: { fit, ...inputs }, settings, seed, origin, warn }) {
    const { colony, sardine, preyScale } = fit.data;
    if (settings.leads && settings.years < 2)
      throw new DataError("A forecast that leads needs two years or more. Raise the setting years.");
    const given = preyFrom(inputs, sardine) ?? new Map<number, number>();
    const unlike = sharedPrey(fit, given).find(({ alike }) => !alike);
    if (unlike) {
      throw new DataError(
        `The forecast's prey are not those of its fit: in ${unlike.year} the fit has ${unlike.fitted} and the input ` +
          `${unlike.given}. Connect the series that was fitted, in the same unit.`,
      );
    }
    const prey = scaledPrey(given, preyScale, () => {});
    const nests = (inputs.pairs ?? []).filter((row) => sameName(row.colony, colony) && row.pairs !== null);
    const seasons = inputs.series && sameName(inputs.series.colony, colony) ? inputs.series.seasons : [];
    const later = {
      prey: new Map([...prey].filter(([year]) => year > lastYearOf(fit))),
      pairs: new Map(nests.map(({ year, pairs }) => [year, pairs!])),
      moult: new Map(seasons.map((it) => [it.season, { females: it.adults / 2, cv: it.adultsCv }])),
    };
    const value = forecastColony(fit, later, { ...settings, seed });
    if (!value.converged) warn(NOT_CONVERGED);
    const table = toCsv(value.years, {
      series: (row) => row.series,
      year: (row) => row.year,
      median: (row) => row.median,
      q5: (row) => row.q5,
      q10: (row) => row.q10,
      q90: (row) => row.q90,
      q95: (row) => row.q95,
      counted: (row) => row.counted,
      share_below_counted: (row) => row.shareBelow,
      prey_surveyed: (row) => row.preySurveyed,
      converged: () => value.converged,
      origin: () => origin,
    });
    const checked = value.years.filter(({ counted }) => counted !== null);
    const inside = checked.filter(({ counted, q5, q95 }) => q5 <= counted! && counted! <= q95).length;
    const score = checked.length > 0 ? `, ${inside} of ${checked.length} later counts within the 90% intervals` : "";
    return {
      value,
      files: { "forecast.csv": table, ...(settings.leads ? leadFiles(value, origin) : {}) },
      summary: `to ${value.lastFitted + settings.years}${score}`,
    };
  },
});
