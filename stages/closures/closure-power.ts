import { z } from "zod";
import { defineStage } from "../../src/engine/stage.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import { fitColumns } from "../catches/tables.ts";
import * as kinds from "../kinds.ts";
import { distinctList, positive, share } from "../settings.ts";

export const closurePower = defineStage({
  name: "closure-power",
  about: "Works out how many years of alternating closures would detect an effect on each response.",
  inputs: { glms: kinds.glms },
  settings: z.strictObject({
    effects: distinctList(positive, String)
      .min(1)
      .describe("The effects to detect, on the scale of each regression: 0.1 is about 10% for a response in logs."),
    closureYears: z.int().min(1).max(20).default(3).describe("The years for which each colony is closed in its turn."),
    alpha: share.gt(0).lt(1).default(0.05).describe("The level of the two-sided test, as a probability."),
    power: share.gt(0).lt(1).default(0.8).describe("The probability with which the effect must be detected."),
    mostYears: z.int().min(40).default(10_000).describe("The longest experiment that is considered, in years."),
  }),
  output: kinds.closurePower,
  async run({ inputs: { glms }, settings, origin }) {
    const { closurePower } = await import("../../src/ecology/closures/power.ts");
    const value = glms.fits.flatMap((fit) => closurePower(fit, settings.effects, settings));
    const table = toCsv(value, {
      ...fitColumns,
      effect: (row) => row.effect,
      df: (row) => row.df,
      sd: (row) => row.sd[1],
      sd_lower: (row) => row.sd[0],
      sd_upper: (row) => row.sd[2],
      years: (row) => row.years[1],
      years_lower: (row) => row.years[0],
      years_upper: (row) => row.years[2],
      origin: () => origin,
    });
    return { value, files: { "power.csv": table }, summary: `${value.length / settings.effects.length} regressions` };
  },
});
