import { z } from "zod";
import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { innerProportion, orMissing, positive, text, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

/** One value for each colony and year. A `series` column marks stretches that were measured differently. */
export const readResponse = defineStage({
  about: "Reads one penguin response, such as fledging success, by colony and year.",
  inputs: { file: rawFile },
  settings: tableFormat.extend({
    values: z
      .enum(["positive", "proportion"])
      .default("positive")
      .describe("Whether the values are any positive number, or proportions between 0 and 1."),
  }),
  output: kinds.observations,
  async run({ inputs: { file }, settings, warn }) {
    const value = orMissing(settings.values === "proportion" ? innerProportion : positive);
    const { rows } = await readTable(
      file,
      {
        columns: { year, colony: text, series: orMissing(text), value },
        optional: ["series"],
        wide: { values: "value", across: ["colony", "year"] },
        additive: [],
        names: { colony: nameKey, series: nameKey },
        key: ["colony", "year"],
        // A blank among named series would become a level of its own, and take its year out of the fit unseen.
        check: ({ rows }) =>
          rows.flatMap(({ colony, series }, row) => {
            const named = rows.findLast((other) => other.colony === colony && other.series !== null);
            const message = `The series is missing. Name it, as in this colony's other rows (${named?.series}).`;
            return series === null && named ? [{ row, column: "series" as const, message }] : [];
          }),
      },
      warn,
      settings,
    );
    return { value: rows.map((row) => ({ ...row, measure: null })), summary: `${rows.length} rows` };
  },
});
