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
  inputs: {
    indices: kinds.biomassIndices,
    futures: kinds.sardineFutures,
    projections: kinds.projections,
  },
  settings: z.strictObject({
    wholeRegion: word,
    /** Each gives the mean proportion of the stock that lay in the west. */
    westernSpans: z.array(yearSpan),
    /** How often the west falls below this share of its largest survey, within so many years. */
    shortage: z.strictObject({ threshold: positive, years: horizon }),
    /** The fished stock's last mean biomass is set against its capacity, in thousands of tonnes, and this survey. */
    capacity: positive,
    referenceYear: year,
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
