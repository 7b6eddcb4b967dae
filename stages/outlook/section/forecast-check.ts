import type { ForecastCheck, SeriesScore } from "../../../src/ecology/outlook/forecast-check.ts";
import { listYears } from "../../../src/ecology/years.ts";
import { type Block, figure, list, paragraph } from "../../../src/report/blocks.ts";
import { amount, band, line, points, year } from "../../../src/report/marks.ts";
import { plot } from "../../../src/report/panels.ts";
import { fixed, whole } from "../../../src/report/words.ts";
import * as kinds from "../../kinds.ts";
import { defineSection } from "../../report/define-section.ts";

const names = {
  pairs: { panel: "Breeding pairs", observations: "counts of pairs", write: whole },
  moult: { panel: "Moulting adult females", observations: "moult counts", write: whole },
  survival: { panel: "Adult survival", observations: "measurements of survival", write: (it: number) => fixed(it, 2) },
};

function coverage({ series, checked, outside }: SeriesScore): string {
  const missed = outside.length > 0 ? `, and missed ${listYears(outside)}` : "";
  return `The 90% intervals held ${checked - outside.length} of the ${checked} later ${names[series].observations}${missed}.`;
}

const bias = ({ series, finalRun }: SeriesScore): string[] =>
  finalRun
    ? [
        `From ${finalRun.from} on, the median forecast of ${names[series].panel.toLowerCase()} was too ${finalRun.side}.`,
      ]
    : [];

function errors({ series, worst, meanForecast, meanObserved }: SeriesScore): string {
  const { panel, write } = names[series];
  return (
    `${panel}: the forecast averaged ${write(meanForecast)}, against ${write(meanObserved)} observed. It was furthest ` +
    `off in ${worst.year}, with ${write(worst.median)} (${write(worst.q5)} to ${write(worst.q95)}) against ${write(worst.observed!)}.`
  );
}

function comparison({ years, scores }: ForecastCheck): Block[] {
  const rows = years.map((it) => ({
    panel: names[it.series].panel,
    year: it.year,
    median: it.median,
    lower: it.q5,
    upper: it.q95,
    observed: it.observed,
    observed_lower: it.observedLower,
    observed_upper: it.observedUpper,
  }));
  const y = amount("median", null);
  const limits = {
    transform: [{ filter: { field: "observed_lower", valid: true } }],
    mark: { type: "rule" },
    encoding: { x: year, y: { ...y, field: "observed_lower" }, y2: { field: "observed_upper" } },
  };
  const measured = scores.some(({ series }) => series === "survival");
  const layers = [band(year, y), line(year, y), measured ? limits : [], points(year, { ...y, field: "observed" })];
  return figure({
    id: "forecast-check",
    ...plot(rows, layers, { wrap: ["panel", 2], height: 190, free: ["y"] }),
    caption:
      "The forecast's median (line) and 90% interval (band), and what was later observed (points)." +
      (measured ? " Survival is from the marked birds, with its own 90% interval." : ""),
    alt: "The forecast for each year as a line in a band, with the later observations as points.",
  });
}

export const forecastCheckSection = defineSection({
  name: "section-forecast-check",
  about: "Writes the report's section on how an old forecast did, and where it was wrong.",
  inputs: { check: kinds.forecastCheck },
  write({ inputs: { check } }) {
    const { colony, lastFitted, preySurveyed, scores } = check;
    const known =
      preySurveyed.length > 0
        ? ` It was then given the prey surveys of ${listYears(preySurveyed)}, which nobody could have known at the time, ` +
          "so this tests the model of the penguins more than a forecast of the fish."
        : "";
    return {
      title: `How the ${lastFitted + 1} forecast did`,
      finding: scores.flatMap((score) => [coverage(score), ...bias(score)]).join(" "),
      blocks: scores.length > 0 && [
        paragraph(`The population model was fitted to ${colony}'s data up to ${lastFitted} alone.${known}`),
        comparison(check),
        list(scores.map(errors)),
      ],
    };
  },
});
