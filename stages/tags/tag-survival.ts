import { z } from "zod";
import { DataError } from "../../src/ecology/data-error.ts";
import { analyseSurvival, bestFit, POOLED } from "../../src/ecology/tags/survival.ts";
import { defineStage, optional } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { intervals } from "./intervals.ts";
import { survivalTables } from "./survival-tables.ts";

export const tagSurvival = defineStage({
  name: "tag-survival",
  about: "Fits six Cormack-Jolly-Seber models and their tests of fit, apart from any population model.",
  inputs: { histories: optional(kinds.tagHistories), mark: optional(kinds.markHistories) },
  settings: z.strictObject({
    byGroup: z.boolean().default(false).describe("Whether each group is analysed apart, and not pooled."),
    noEffort: z
      .array(z.number())
      .default([])
      .describe("The occasions on which birds were marked but nobody looked for marked ones."),
    intervals,
    cHat: z
      .number()
      .min(1)
      .optional()
      .describe("The overdispersion factor, in place of the one from the tests of fit."),
    maxIterations: z
      .int()
      .min(1)
      .default(500)
      .describe("The most steps that the search for each model's best fit may take."),
  }),
  output: kinds.tagSurvival,
  run({ inputs: { histories, mark }, settings, origin, warn }) {
    if (!histories === !mark)
      throw new DataError(
        "Connect one of the two inputs: histories, from tagHistories; or mark, from readMarkHistories.",
      );
    if (histories?.occasions.length === 0) {
      warn("There are no tag records, so survival is not estimated from them.");
      return { value: [], summary: "no birds" };
    }
    const grouped = mark ?? {
      occasions: histories!.occasions,
      groups: [{ name: POOLED, histories: histories!.histories }],
    };
    const value = analyseSurvival(grouped, settings, warn);
    const best = value.map((analysis) => bestFit(analysis)?.model ?? "none");
    return { value, files: survivalTables(value, origin), summary: `lowest QAICc: ${best.join(", ")}` };
  },
});
