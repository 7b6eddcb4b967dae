import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { innerProportion, numberWhere, orMissing, text, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

const se = numberWhere((value) => value >= 0 && value <= 0.5, "a standard error of a proportion, from 0 to 0.5");

export const readPublishedSurvival = defineStage({
  name: "read-published-survival",
  about: "Reads estimates of adult survival from each year to the next: year, colony, value and, if known, se.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.publishedSurvival,
  async run({ inputs: { file }, settings, warn }) {
    const { rows } = await readTable(
      file,
      {
        columns: { year, colony: text, value: orMissing(innerProportion), se: orMissing(se) },
        optional: ["se"],
        names: { colony: nameKey },
        key: ["colony", "year"],
      },
      warn,
      settings,
    );
    return { value: rows, summary: `${rows.length} estimates` };
  },
});
