import { z } from "zod";
import { chosenRule, requireYear, westernProportions } from "../../src/ecology/projections/futures.ts";
import type { ComputedCell } from "../../src/ecology/reproduction/computed.ts";
import { meanCell } from "../../src/ecology/reproduction/draws.ts";
import { quantityName } from "../../src/ecology/reproduction/printed.ts";
import { ratioCells, shortageCell } from "../../src/ecology/reproduction/projections.ts";
import { surveySeries } from "../../src/ecology/surveys/indices.ts";
import { spanLabel } from "../../src/ecology/years.ts";
import { defineStage } from "../../src/engine/stage.ts";
import { mean, range } from "../../src/numerics/summaries.ts";
import * as kinds from "../kinds.ts";
import { horizon, positive, word, year, yearSpan } from "../settings.ts";

export const projectionCells = defineStage({
  name: "projection-cells",
  about: "Computes the numbers that the thesis prints about its projections, for comparison.",
  inputs: {
    indices: kinds.biomassIndices,
    futures: kinds.sardineFutures,
    projections: kinds.projections,
  },
  settings: z.strictObject({
    wholeRegion: word.describe("The region of the survey that holds the whole stock."),
    westernSpans: z
      .array(yearSpan)
      .describe("The spans of years for which the mean western share of the stock is printed."),
    shortage: z
      .strictObject({ threshold: positive, years: horizon })
      .describe("A share of the largest western survey, and the years within which falls below it are counted."),
    capacity: positive.describe(
      "The stock's capacity in thousands of tonnes, with which its last mean biomass is compared.",
    ),
    referenceYear: year.describe("The year of the survey with which that biomass is also compared."),
  }),
  output: kinds.computedCells,
  run({ inputs: { indices, futures, projections }, settings, originOf }) {
    const { shortage, referenceYear } = settings;
    requireYear(futures, futures.surveys.at(-1)!.year + shortage.years);
    const western = surveySeries(indices, futures.series);
    const whole = surveySeries(indices, { ...futures.series, region: settings.wholeRegion });
    const fished = futures.scenarios.find(({ rule }) => rule === chosenRule(futures))!;
    const { biomass } = fished.annual.at(-1)!;
    // Only the western surveys are kept draw by draw. They vary more than the stock, so their error is an upper bound.
    const surveyed = meanCell("", fished.westernTonnes.subarray(-futures.draws));
    const stockOver = (name: string, base: number): ComputedCell => ({
      quantity: `sardine_over_${name}`,
      value: biomass / base,
      mcse: ((biomass / base) * surveyed.mcse!) / surveyed.value,
    });
    const from = (origin: string, cells: ComputedCell[]): ComputedCell[] => cells.map((cell) => ({ ...cell, origin }));

    const value = [
      ...from(
        originOf("indices"),
        settings.westernSpans.map((span) => ({
          quantity: quantityName("mean_proportion_west", spanLabel(span)),
          value: mean(westernProportions(western, whole, range(span.from, span.to))),
        })),
      ),
      ...from(originOf("futures"), [
        stockOver("capacity", settings.capacity),
        stockOver(String(referenceYear), whole.get(referenceYear)! / 1000),
        ...futures.scenarios.map(
          (scenario): ComputedCell => ({
            ...shortageCell(futures, scenario, shortage),
            ...(futures.source === "built-in" && { unproven: "calibrated" }),
          }),
        ),
      ]),
      ...ratioCells(projections),
    ];
    return { value, summary: `${value.length} values` };
  },
});
