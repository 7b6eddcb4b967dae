import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { amount, orMissing, positive, text, word, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

export const readCatches = defineStage({
  about: "Reads the tonnes of each species caught within each distance of each colony, by year.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.catches,
  async run({ inputs: { file }, settings, warn }) {
    const { rows } = await readTable(
      file,
      {
        columns: { year, colony: text, radius_nmi: positive, species: word, tonnes: orMissing(amount) },
        names: { colony: nameKey },
        additive: ["tonnes"],
        key: ["year", "colony", "radius_nmi", "species"],
      },
      warn,
      settings,
    );
    return {
      value: rows.map(({ radius_nmi, ...row }) => ({ ...row, radiusNmi: radius_nmi })),
      summary: `${rows.length} rows`,
    };
  },
});
