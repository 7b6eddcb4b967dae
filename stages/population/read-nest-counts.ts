import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { amount, orMissing, text, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";
import { originOfSample } from "../sample-rows.ts";

export const readNestCounts = defineStage({
  about: "Reads counts of breeding pairs, with the columns year, colony and pairs.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.nestCounts,
  async run({ inputs: { file }, settings, origin: declared, warn }) {
    const { rows } = await readTable(
      file,
      {
        columns: { year, colony: text, pairs: orMissing(amount) },
        names: { colony: nameKey },
        key: ["colony", "year"],
        wide: { values: "pairs", across: ["colony", "year"] },
        placeholders: { pairs: [0.1] },
      },
      warn,
      settings,
    );
    return { value: rows, origin: originOfSample(file, declared, rows, warn), summary: `${rows.length} counts` };
  },
});
