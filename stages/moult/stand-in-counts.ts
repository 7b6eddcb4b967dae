import { defineStage, optional, rawFile } from "../../src/engine/stage.ts";
import type { tableFormat } from "../../src/tables/format.ts";
import * as kinds from "../kinds.ts";
import { readerOfOptional } from "../stand-in-origin.ts";
import { readMoultCounts } from "./read-moult-counts.ts";

export const readMoultCountsIfAny = defineStage({
  about: "Reads moult counts as readMoultCounts does, but takes an absent file as one with no rows.",
  inputs: { file: optional(rawFile) },
  settings: readMoultCounts.definition.settings as typeof tableFormat,
  output: kinds.moultCounts,
  run: readerOfOptional(readMoultCounts, [], "moult counts"),
});

export const realMoultCounts = defineStage({
  name: "real-moult-counts",
  about: "Leaves out the simulated rows of the moult counts, and keeps all the others.",
  inputs: { counts: kinds.moultCounts },
  output: kinds.moultCounts,
  run({ inputs: { counts }, origin }) {
    const value = counts.filter(({ simulated }) => !simulated);
    return {
      value,
      origin: origin === "simulated" ? "observed" : origin,
      summary: `${value.length} counts, and ${counts.length - value.length} simulated ones left out`,
    };
  },
});
