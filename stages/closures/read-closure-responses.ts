import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, optional, rawFile } from "../../src/engine/stage.ts";
import { code, numberWhere, orMissing, text, word, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

const CLOSED = ["true", "1", "c", "closed"];
const closed = code([...CLOSED, "false", "0", "o", "open"]).transform((given) => CLOSED.includes(given));
/** Only a label, so names serve as well as numbers. */
const month = word.transform((given) => String(Number(given) || given));
/** A condition index can be negative, but not by this much: these are the usual codes for a missing value. */
const value = numberWhere((given) => !/^-9{3,}$/.test(String(given)), "a measurement");

export const readClosureResponses = defineStage({
  about: "Reads an optional table of measurements in closed and open years, by bird, nest or trip or by year.",
  inputs: { file: optional(rawFile) },
  settings: tableFormat,
  output: kinds.closureResponses,
  async run({ inputs: { file }, settings, warn }) {
    if (!file) return { value: null, summary: "no file" };
    const { rows, at } = await readTable(
      file,
      {
        columns: { response: word, year, month: orMissing(month), colony: text, closed, value: orMissing(value) },
        optional: ["month"],
        names: { response: nameKey, colony: nameKey },
        key: ["response", "colony", "year"],
        mayRepeat: () => true,
      },
      warn,
      settings,
    );
    const measured = rows.flatMap(({ value, ...row }) => (value === null ? [] : [{ ...row, value }]));
    const blank = rows.findIndex((row) => row.value === null);
    if (blank >= 0)
      warn(`${rows.length - measured.length} rows have no value and are left out, as at ${at(blank, "value")}.`);
    return { value: measured, summary: `${measured.length} rows` };
  },
});
