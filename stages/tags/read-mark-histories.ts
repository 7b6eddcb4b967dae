import { z } from "zod";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { range, total } from "../../src/numerics/summaries.ts";
import { readMarkFile } from "../../src/tables/mark-file.ts";
import * as kinds from "../kinds.ts";
import { year } from "../settings.ts";

export const readMarkHistories = defineStage({
  inputs: { file: rawFile },
  settings: z.strictObject({
    groups: z.int().min(1).optional(),
    liveOnly: z.boolean().default(false),
    /** The year of the first occasion. Without it, occasions are numbered from 1. */
    firstYear: year.optional(),
  }),
  output: kinds.markHistories,
  run({ inputs: { file }, settings, origin, warn }) {
    const { occasions, groups, comments } = readMarkFile(file, settings, warn);
    const first = settings.firstYear ?? 1;
    const animals = total(groups.flatMap(({ histories }) => histories.map(({ count }) => Math.abs(count))));
    return {
      value: { occasions: range(first, first + occasions - 1), groups },
      // Histories that were exported from simulated records say so, and stay simulated.
      origin: comments.some((comment) => comment.includes("Origin: simulated")) ? "simulated" : origin,
      summary: `${animals} animals, ${occasions} occasions, ${groups.length} group${groups.length > 1 ? "s" : ""}`,
    };
  },
});
