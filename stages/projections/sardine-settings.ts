import { z } from "zod";
import { type HarvestRule, NO_FISHING } from "../../src/ecology/projections/harvest-rule.ts";
import { SECTIONS } from "../../src/ecology/projections/statistics.ts";
import { distinctList, name, positive, share, surveySeriesName, word, yearSpan } from "../settings.ts";

export const harvestRule = z.strictObject({
  name: name.refine((given) => given !== NO_FISHING, `"${NO_FISHING}" is the comparator, which is always run`),
  tac: z.custom<HarvestRule>((given) => typeof given === "function", "give a harvest rule, which is a function"),
  options: z.record(z.string(), z.number()).default({}),
});

/** K, σR and m were calibrated to Table 5.3 of Robinson (2013). The rest are assumptions. */
const model = z.strictObject({
  survival: share.default(0.6),
  capacity: positive.default(1856),
  recruitmentKink: positive.max(1).default(0.2),
  recruitmentSd: z.number().min(0).default(0.66),
  recruitmentCorrelation: z.number().min(-1).max(1).default(0.5),
  catchMultiplier: z.number().min(0).default(1.16),
  mostCaught: share.default(0.9),
  surveyCv: z.number().min(0).default(0.3),
});

export const sardineSettings = z.strictObject({
  western: surveySeriesName,
  /** The region of the same survey that holds the whole stock. */
  wholeRegion: word,
  /** Each is a run of past surveys from which future western proportions are drawn. */
  distributions: distinctList(yearSpan, (span) => span).min(1),
  rules: distinctList(harvestRule, (it) => it.name),
  model: model.prefault({}),
  lastTac: z.number().min(0).default(90),
  years: z.int().min(1).max(200).default(11),
  draws: z
    .int()
    .min(5 * SECTIONS)
    .max(1_000_000)
    .default(20_000),
});
