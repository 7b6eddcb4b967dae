import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { amount, numberWhere, orMissing, proportion, text, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

export const readOilSpills = defineStage({
  about: "Reads the adults and chicks that each oil spill killed, and when in the year it happened.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.oilSpills,
  async run({ inputs: { file }, settings, warn }) {
    const { rows } = await readTable(
      file,
      {
        columns: {
          year,
          colony: text,
          spill: orMissing(text),
          adult_females_killed: amount,
          chick_proportion_killed: proportion,
          time_of_year_months: numberWhere((month) => month >= 0 && month <= 12, "between 0 and 12"),
        },
        optional: ["spill"],
        names: { colony: nameKey },
        key: ["year", "colony", "spill"],
      },
      warn,
      settings,
    );
    const value = rows.map((row) => ({
      year: row.year,
      colony: row.colony,
      femalesKilled: row.adult_females_killed,
      chicksKilled: row.chick_proportion_killed,
      month: row.time_of_year_months,
    }));
    return { value, summary: `${rows.length} spills` };
  },
});
