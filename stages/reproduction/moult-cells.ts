import { z } from "zod";
import { nameKey, sameName } from "../../src/ecology/colony.ts";
import { curveCells, growthRate } from "../../src/ecology/reproduction/moult.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { positive, yearSpan } from "../settings.ts";

export const moultCells = defineStage({
  name: "moult-cells",
  about: "Computes the numbers that the thesis prints about moult counts, for comparison.",
  inputs: { curves: kinds.moultCurves, linear: kinds.linearTotals, series: kinds.moultSeries },
  settings: z.strictObject({
    sheddingDays: positive.describe("The days for which a moulting bird sheds feathers."),
    growthSeasons: yearSpan.describe("The seasons over which the rate of growth is printed."),
  }),
  output: kinds.computedCells,
  run({ inputs: { curves, linear, series }, settings }) {
    const ofColony = linear.filter((row) => sameName(row.colony, series.colony));
    const value = [
      ...curveCells(curves, ofColony, settings.sheddingDays),
      { quantity: `eta_${nameKey(series.colony)}`, value: growthRate(series.seasons, settings.growthSeasons) },
    ];
    return { value, summary: `${value.length} values` };
  },
});
