import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { orMissing, positive, text, word, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

export const readForaging = defineStage({
  about: "Reads the yearly means of measures of foraging trips at each colony.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.observations,
  async run({ inputs: { file }, settings, warn }) {
    const { rows } = await readTable(
      file,
      {
        columns: { year, colony: text, measure: word, mean: orMissing(positive) },
        names: { colony: nameKey },
        key: ["measure", "colony", "year"],
      },
      warn,
      settings,
    );
    return {
      value: rows.map(({ mean, ...row }) => ({ ...row, series: null, value: mean })),
      summary: `${rows.length} rows`,
    };
  },
});
