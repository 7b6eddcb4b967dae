import { z } from "zod";
import { type StratumBiomass, strataIn, stratumKey } from "../../src/ecology/surveys/strata.ts";
import { listYears } from "../../src/ecology/years.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { groupBy } from "../../src/numerics/group-by.ts";
import { amount, orMissing, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";
import { name, positive, word } from "../settings.ts";

export const readSurveyColumn = defineStage({
  name: "read-survey-column",
  about: "Reads one survey series from a table of something else, in which every row repeats its year's biomass.",
  inputs: { file: rawFile },
  settings: tableFormat.extend({
    survey: word.describe("The survey that the biomass comes from."),
    stratum: name
      .refine((label) => strataIn(label).length > 0, "write a block of strata forwards, as in A-C")
      .describe("The stratum, or block of strata, that it covers."),
    species: word.describe("The species of fish."),
    tonnesPerUnit: positive.default(1).describe("The tonnes for which a biomass of 1 stands."),
    yearsEarlier: z.int().min(0).max(10).default(0).describe("The years by which the survey came before a row's year."),
  }),
  output: kinds.surveyStrata,
  async run({ inputs: { file }, settings, warn }) {
    const { rows, refuse } = await readTable(
      file,
      { columns: { year, biomass: orMissing(amount) }, key: ["year"], mayRepeat: true },
      warn,
      settings,
    );
    const given = rows.flatMap(({ year, biomass }, row) => (biomass === null ? [] : { row, year, biomass }));
    const years = groupBy(given, (it) => it.year);
    refuse(
      years.flatMap((same) => {
        const [usual, ...others] = groupBy(same, (it) => it.biomass).sort((a, b) => b.length - a.length);
        const message = `Other rows of ${usual![0]!.year} have ${usual![0]!.biomass}. Give each year one biomass.`;
        return others.map(([first]) => ({ row: first!.row, column: "biomass" as const, message }));
      }),
    );
    const { survey, stratum, species, tonnesPerUnit, yearsEarlier } = settings;
    const value = years.map(
      ([first]): StratumBiomass => ({
        year: first!.year - yearsEarlier,
        survey,
        stratum: stratumKey(stratum),
        species,
        tonnes: first!.biomass * tonnesPerUnit,
        cv: null,
      }),
    );
    return { value, summary: `surveys of ${listYears(value.map((row) => row.year)) || "no year"}` };
  },
});
