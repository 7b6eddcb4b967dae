import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { positive, season, text } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

export const readLinearTotals = defineStage({
  about: "Reads moult totals that were found by interpolating between counts.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.linearTotals,
  async run({ inputs: { file }, settings, warn }) {
    const columns = { season, colony: text, adults: positive, juveniles: positive };
    const schema = { columns, names: { colony: nameKey } };
    const { rows } = await readTable(file, { ...schema, key: ["colony", "season"] }, warn, settings);
    return { value: rows, summary: `${rows.length} seasons` };
  },
});
