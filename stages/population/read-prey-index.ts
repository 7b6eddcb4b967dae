import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { amount, orMissing, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";
import { originOfSample } from "../sample-rows.ts";

export const readPreyIndex = defineStage({
  about: "Reads a yearly index of prey, in any unit, with the columns year and index.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.preyIndex,
  async run({ inputs: { file }, settings, origin: declared, warn }) {
    const { rows } = await readTable(
      file,
      { columns: { year, index: orMissing(amount) }, key: ["year"] },
      warn,
      settings,
    );
    return { value: rows, origin: originOfSample(file, declared, rows, warn), summary: `${rows.length} years` };
  },
});
