import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { orMissing, positive, text, word, year } from "../../src/tables/cells.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

export const readForaging = defineStage({
  inputs: { file: rawFile },
  output: kinds.observations,
  run({ inputs: { file }, warn }) {
    const { rows } = readTable(
      file,
      {
        columns: { year, colony: text, measure: word, mean: orMissing(positive) },
        names: { colony: nameKey },
        key: ["measure", "colony", "year"],
      },
      warn,
    );
    return {
      value: rows.map(({ mean, ...row }) => ({ ...row, series: null, value: mean })),
      summary: `${rows.length} rows`,
    };
  },
});
