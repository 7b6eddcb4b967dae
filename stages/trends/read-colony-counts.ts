import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import * as cell from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import { nestCounts } from "../population/kinds.ts";
import { originOfSample } from "../sample-rows.ts";

export const readColonyCounts = defineStage({
  about: "Reads any species' yearly counts at its colonies, with a row for each count or a column for each colony.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: nestCounts,
  async run({ inputs: { file }, settings, origin: declared, warn }) {
    const { rows } = await readTable(
      file,
      {
        columns: { year: cell.year, colony: cell.text, pairs: cell.orMissing(cell.amount) },
        optional: ["colony"],
        otherwise: { colony: "Unnamed" },
        otherNames: { colony: ["site"], pairs: ["count", "nests"] },
        wide: { values: "pairs", across: ["colony", "year"] },
        placeholders: { pairs: [0.1] },
        names: { colony: nameKey },
        key: ["colony", "year"],
      },
      warn,
      settings,
    );
    const value = rows.filter(({ pairs }) => pairs !== null);
    const colonies = new Set(value.map(({ colony }) => colony)).size;
    return {
      value,
      origin: originOfSample(file, declared, value, warn),
      summary: `${value.length} counts at ${colonies} ${colonies === 1 ? "colony" : "colonies"}`,
    };
  },
});
