import { z } from "zod";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { name } from "../settings.ts";

export const workedCells = defineStage({
  name: "worked-cells",
  about: "Holds sums that a paper works from figures in its own text. The config does the arithmetic.",
  inputs: {},
  settings: z.strictObject({
    values: z.record(name, z.number()).describe("Each result, under the name of its printed cell."),
  }),
  output: kinds.computedCells,
  run({ settings: { values } }) {
    const note = "arithmetic on printed figures";
    const value = Object.entries(values).map(([quantity, value]) => ({ quantity, value, note }));
    return { value, origin: "transcribed", summary: `${value.length} values` };
  },
});
