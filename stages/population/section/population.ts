// The population model's fit, and the checks on it.
import { type ColonyFit, misfitsOf } from "../../../src/ecology/population/lead/fit.ts";
import type { Forecast } from "../../../src/ecology/projections/forecast.ts";
import { optional } from "../../../src/engine/stage.ts";
import { total } from "../../../src/numerics/summaries.ts";
import { type Block, figure, headed, paragraph, table } from "../../../src/report/blocks.ts";
import { amount, band, line, points, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";
import { birdsWithInterval, fixed, inWords, sentences, whole, withInterval } from "../../report/wording.ts";
import { populationEquations } from "./population-equations.ts";
import { priorTable, shiftTable } from "./priors.ts";
import { survivalCurve } from "./survival-curve.ts";

const seriesTitles: Record<string, string> = {
  moult: "Moulting adult females",
  juvenile: "Juvenile proportion",
  pairs: "Breeding pairs",
  survival: "Published survival",
  prey: "Prey index",
};
const seriesTitle = (series: string): string =>
  seriesTitles[series] ?? `Birds seen again (${series.replace("tags_", "")})`;

function predictiveFigure({ checks }: ColonyFit): Block[] {
  const rows = checks.flatMap(({ series, years, p }) =>
    years.map(({ year, observed, median, q5, q95 }) => ({
      series,
      panel: `${seriesTitle(series)}, p = ${fixed(p, 2)}`,
      ...{ year, observed, median, lower: q5, upper: q95 },
    })),
  );
  const median = amount("median", null);
  const layers = [band(year, median), line(year, median), points(year, amount("observed", null))];
  return figure({
    id: "population-predictive",
    ...plot(rows, layers, { wrap: ["panel", checks.length > 4 ? 3 : 2], height: 120, free: ["y"] }),
    caption:
      "Each series (points) against the median and 90% interval of data replicated from the fit. The p of a series is " +
      "the chance that replicated data fit worse than the real data. Near 0, the model cannot explain the series.",
    alt: "Each observed series by year, beside the interval that the model predicts for it.",
    from: ["fit"],
  });
}

const countedYears = ({ years }: Forecast): Forecast["years"] => years.filter(({ counted }) => counted !== null);

function forecastTable(forecast: Forecast): Block[] {
  const rows = countedYears(forecast).map(({ series, year, median, q5, q95, counted }) => [
    seriesTitle(series),
    String(year),
    birdsWithInterval(median, q5, q95),
    whole(counted!),
  ]);
  if (rows.length === 0) return [];
  return table({
    caption: `A second fit saw no count after ${forecast.lastFitted}, but was given any later surveys of the prey. These are its forecasts, with 90% intervals, beside what was counted.`,
    columns: ["Series", "Year", "Forecast", "Counted"],
    rows,
    textColumns: 2,
    from: ["forecast"],
  });
}

function findingOf({ faults, checks }: ColonyFit, forecast: Forecast | undefined): string {
  if (faults.length > 0) return `The fit did not converge: ${faults.join("; ")}. Do not rely on its numbers.`;
  const misfits = misfitsOf({ checks }).map((series) => seriesTitle(series).toLowerCase());
  const later = forecast?.converged ? countedYears(forecast) : [];
  const inside = later.filter(({ counted, q5, q95 }) => q5 <= counted! && counted! <= q95);
  return sentences([
    misfits.length > 0
      ? `The fit converged, but it fails its predictive check for ${inWords(misfits)}.`
      : "The fit converged, and no series fails its predictive check.",
    later.length > 0 &&
      `Of ${later.length} counts that were held back, ${inside.length} lay within their 90% forecasts.`,
  ]);
}

function samplingInWords({ summaries, chains }: ColonyFit): string {
  const finite = (field: "rhat" | "essBulk"): number[] => summaries.map((it) => it[field]).filter(Number.isFinite);
  return (
    `The fit gives a posterior: the range of parameters that agree with the data. It was sampled in ${chains.length} chains. The worst R-hat, which is near 1 when the chains agree, is ` +
    `${fixed(Math.max(...finite("rhat")), 3)}. The draws are worth at least ${whole(Math.min(...finite("essBulk")))} ` +
    `independent ones, and ${whole(total(chains.map((it) => it.divergences)))} of ` +
    `${whole(total(chains.map((it) => it.transitions)))} transitions diverged.`
  );
}

function linkInWords({ summaries, faults }: ColonyFit): string | false {
  const [many, few] = [0.5, 0.1].map((prey) => summaries.find(({ name }) => name === `survival_at_${prey}`));
  if (faults.length > 0 || !many || !few) return false;
  const shown = ({ median, q5, q95 }: typeof many): string => withInterval(median, q5, q95, 2);
  return `In a typical year, adult survival is ${shown(many)} when the prey index is 0.5, and ${shown(few)} when it is 0.1 (90% intervals).`;
}

export const populationSection = defineSection({
  name: "section-population",
  about: "Writes the report's section on the population model: its equations, its fit, its priors and its forecast.",
  inputs: {
    fit: kinds.populationPosterior,
    forecast: optional(kinds.forecast),
    advice: optional(kinds.advice),
    published: optional(kinds.populationFit),
  },
  write: ({ inputs: { fit, forecast, advice, published } }) => ({
    title: "The model of the colony, and its checks",
    finding: {
      text: sentences([linkInWords(fit), findingOf(fit, forecast)]),
      from: forecast?.converged ? ["fit", "forecast"] : ["fit"],
    },
    blocks: [
      survivalCurve(fit, published),
      headed("The equations", populationEquations(fit)),
      headed("The fit to each series", [paragraph(samplingInWords(fit)), predictiveFigure(fit)]),
      headed("A forecast of years that were held back", forecast && forecastTable(forecast)),
      headed("What the priors contribute", [priorTable(fit), advice?.lead && shiftTable(advice.lead)]),
    ],
  }),
});
