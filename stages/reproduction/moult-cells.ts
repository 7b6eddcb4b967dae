import { z } from "zod";
import { nameKey, sameName } from "../../src/ecology/colony.ts";
import { curveCells, growthRate, withOtherPulse } from "../../src/ecology/reproduction/moult.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { positive, year, yearSpan } from "../settings.ts";

export const moultCells = defineStage({
  name: "moult-cells",
  about: "Works out the season totals and the growth rate that follow from a paper's moult curves.",
  inputs: { curves: kinds.moultCurves, linear: kinds.linearTotals, series: kinds.moultSeries },
  settings: z.strictObject({
    sheddingDays: positive.describe("How long a bird is seen shedding its feathers, in days."),
    growthSeasons: yearSpan.describe("The seasons over which the colony's growth rate is measured."),
    otherPulse: z
      .strictObject({ season: year, plumage: z.enum(["adult", "juvenile"]), n1: positive })
      .optional()
      .describe(
        "A slip to repeat: a total that was worked from another size of the first pulse, in bird-days, than is printed.",
      ),
  }),
  output: kinds.computedCells,
  run({ inputs: { curves, linear, series }, settings }) {
    const ofColony = linear.filter((row) => sameName(row.colony, series.colony));
    const { sheddingDays, otherPulse } = settings;
    const slipped = otherPulse ? curveCells(withOtherPulse(curves, otherPulse), ofColony, sheddingDays) : [];
    const value = [
      ...curveCells(curves, ofColony, sheddingDays).map((cell) => {
        const withSlip = slipped.find(({ quantity }) => quantity === cell.quantity)?.value;
        return withSlip === undefined || withSlip === cell.value ? cell : { ...cell, withSlip };
      }),
      { quantity: `eta_${nameKey(series.colony)}`, value: growthRate(series.seasons, settings.growthSeasons) },
    ];
    return { value, summary: `${value.length} values` };
  },
});
