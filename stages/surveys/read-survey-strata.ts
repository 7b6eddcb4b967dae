import { overlaps, strataIn, stratumKey } from "../../src/ecology/surveys/strata.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { amount, orMissing, text, word, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

const stratum = text
  .transform(stratumKey)
  .refine((label) => strataIn(label).length > 0, { error: "runs backwards. Write a block of strata as in A-C." });

export const readSurveyStrata = defineStage({
  about: "Reads the acoustic surveys' tonnes of each species, by year and stratum.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.surveyStrata,
  async run({ inputs: { file }, settings, warn }) {
    const { rows } = await readTable(
      file,
      {
        columns: { year, survey: word, stratum, species: word, tonnes: orMissing(amount), cv: orMissing(amount) },
        optional: ["cv"],
        key: ["year", "survey", "species", "stratum"],
        check: ({ rows, lines }) =>
          overlaps(rows).map((pair) => {
            const [other, row] = pair.sort((a, b) => lines[a]! - lines[b]!);
            const message = `This row overlaps line ${lines[other]}, so fish would be counted twice. Keep the block or its strata.`;
            return { row, column: "stratum" as const, message };
          }),
      },
      warn,
      settings,
    );
    return { value: rows, summary: `${rows.length} rows` };
  },
});
