import { z } from "zod";
import { dataCells, fittedCells, riseCells } from "../../src/ecology/metapopulation/printed.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { name, year, yearSpan } from "../settings.ts";
import { identifier } from "./metapopulation-settings.ts";

/** In each record the keys are the names of printed cells. */
export const metapopulationCells = defineStage({
  name: "metapopulation-cells",
  about: "Computes the numbers that Plagányi and Butterworth (2007) print, for comparison.",
  inputs: {
    fits: kinds.metapopulation,
    inputs: kinds.yearlySeries,
    colonies: kinds.yearlySeries,
    ages: kinds.yearlySeries,
    survival: kinds.survivalEstimates,
  },
  settings: z.strictObject({
    fitted: z
      .record(name, z.record(name, name))
      .describe("For each case, the parameter or component that each printed number is."),
    rises: z.record(name, name).describe("For each printed rise in moulting birds, the case that gives it."),
    sharesOfRise: z.record(name, name).describe("For each printed share of the counted rise, the case that gives it."),
    lastYear: year.describe("The last year of the paper's data."),
    chicks: z
      .strictObject({ series: identifier, meanOver: yearSpan, without: z.array(year) })
      .describe("The series of chicks per pair whose mean is printed, the years of that mean, and any to leave out."),
    filled: z
      .strictObject({
        total: identifier,
        counted: identifier,
        borrowed: identifier,
        colony: identifier,
        years: yearSpan,
      })
      .describe(
        "A total of two colonies' moulting birds, in which one colony's count for a later year fills some years.",
      ),
    juvenileShare: z
      .strictObject({ colony: identifier, adults: identifier, juveniles: identifier, year })
      .describe("The colony, series and year of the printed share of juveniles."),
  }),
  output: kinds.computedCells,
  run({ inputs: { fits, ...tables }, settings }) {
    const value = [...fittedCells(fits, settings.fitted), ...riseCells(fits, settings), ...dataCells(tables, settings)];
    return { value, summary: `${value.length} values` };
  },
});
