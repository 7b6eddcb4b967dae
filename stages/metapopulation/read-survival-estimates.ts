import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { code, proportion, text, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

export const readSurvivalEstimates = defineStage({
  about: "Reads survival rates from the literature, each a range or a single value.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.survivalEstimates,
  async run({ inputs: { file }, settings, warn }) {
    const { rows, refuse } = await readTable(
      file,
      {
        columns: {
          stage: code(["adult", "juvenile"]),
          survival_low: proportion,
          survival_high: proportion,
          locality: text,
          first_year: year,
          last_year: year,
          in_average: code(["true", "false"]),
        },
        key: ["stage", "locality", "first_year", "last_year"],
      },
      warn,
      settings,
    );
    const message = "This is below survival_low. Correct one of the two.";
    refuse(
      rows.flatMap((it, row) => (it.survival_high < it.survival_low ? { row, column: "survival_high", message } : [])),
    );
    const value = rows.map((row) => ({
      stage: row.stage,
      low: row.survival_low,
      high: row.survival_high,
      lastYear: row.last_year,
      inAverage: row.in_average === "true",
    }));
    return { value, summary: `${rows.length} estimates` };
  },
});
