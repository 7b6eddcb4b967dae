import { z } from "zod";
import { type HarvestRule, NO_FISHING } from "../../src/ecology/projections/harvest-rule.ts";
import { SECTIONS } from "../../src/ecology/projections/statistics.ts";
import { distinctList, name, positive, share, surveySeriesName, word, yearSpan } from "../settings.ts";

export const harvestRule = z.strictObject({
  name: name.refine((given) => given !== NO_FISHING, `"${NO_FISHING}" is the comparator, which is always run`),
  tac: z.custom<HarvestRule>((given) => typeof given === "function", "give a harvest rule, which is a function"),
  options: z
    .record(z.string(), z.number())
    .default({})
    .describe("Numbers that are handed to the rule's function, by name."),
});

/** K, σR and m were calibrated to Table 5.3 of Robinson (2013). The rest are assumptions. */
const model = z.strictObject({
  survival: share.default(0.6).describe("The share of biomass that carries over a year."),
  capacity: positive.default(1856).describe("The mean unfished biomass, in thousands of tonnes."),
  recruitmentKink: positive
    .max(1)
    .default(0.2)
    .describe("The share of capacity below which recruitment falls in proportion to biomass."),
  recruitmentSd: z.number().min(0).default(0.66).describe("The standard deviation of the logarithm of recruitment."),
  recruitmentCorrelation: z
    .number()
    .min(-1)
    .max(1)
    .default(0.5)
    .describe("The correlation between one year's recruitment effect and the next."),
  catchMultiplier: z
    .number()
    .min(0)
    .default(1.16)
    .describe("The tonnes caught for each tonne of total allowable catch."),
  mostCaught: share.default(0.9).describe("The largest share of the surviving biomass that can be caught."),
  surveyCv: z.number().min(0).default(0.3).describe("The coefficient of variation of a future survey's error."),
});

export const sardineSettings = z.strictObject({
  western: surveySeriesName.describe("The survey series of the sardine that the penguins can reach."),
  wholeRegion: word.describe("The region of the same survey that holds the whole stock."),
  distributions: distinctList(yearSpan, (span) => span)
    .min(1)
    .describe("Spans of past surveys, from each of which the future western share of the stock is drawn."),
  rules: distinctList(harvestRule, (it) => it.name).describe(
    "The harvest rules. The first is the one advised on, and no fishing is always run too.",
  ),
  model: model.prefault({}).describe("The constants of the built-in sardine model."),
  lastTac: z
    .number()
    .min(0)
    .default(90)
    .describe("The total allowable catch in the year of the last survey, in thousands of tonnes."),
  years: z.int().min(1).max(200).default(11).describe("The years to simulate."),
  draws: z
    .int()
    .min(5 * SECTIONS)
    .max(1_000_000)
    .default(20_000)
    .describe("The number of simulated futures."),
  singlePrecision: z
    .boolean()
    .optional()
    .describe(
      "Whether to round the simulated surveys to about seven digits, which more than halves their space in the store.",
    ),
});
