import { z } from "zod";
import { dataCells, fittedCells, riseCells } from "../../src/ecology/metapopulation/printed.ts";
import { defineStage } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { name, year, yearSpan } from "../settings.ts";
import { identifier } from "./metapopulation-settings.ts";

/** In each record the keys are the names of printed cells. */
export const metapopulationCells = defineStage({
  name: "metapopulation-cells",
  inputs: {
    fits: kinds.metapopulation,
    inputs: kinds.yearlySeries,
    colonies: kinds.yearlySeries,
    ages: kinds.yearlySeries,
    survival: kinds.survivalEstimates,
  },
  settings: z.strictObject({
    /** For each case, the parameter or component that each cell is. */
    fitted: z.record(name, z.record(name, name)),
    /** The case whose rise in moulters each cell is: as it stands, and over the counted rise. */
    rises: z.record(name, name),
    sharesOfRise: z.record(name, name),
    lastYear: year,
    chicks: z.strictObject({ series: identifier, meanOver: yearSpan, without: z.array(year) }),
    /** A total of two colonies' moulters, in which one's count for a later year fills `years`. */
    filled: z.strictObject({
      total: identifier,
      counted: identifier,
      borrowed: identifier,
      colony: identifier,
      years: yearSpan,
    }),
    juvenileShare: z.strictObject({ colony: identifier, adults: identifier, juveniles: identifier, year }),
  }),
  output: kinds.computedCells,
  run({ inputs: { fits, ...tables }, settings }) {
    const value = [...fittedCells(fits, settings.fitted), ...riseCells(fits, settings), ...dataCells(tables, settings)];
    return { value, summary: `${value.length} values` };
  },
});
