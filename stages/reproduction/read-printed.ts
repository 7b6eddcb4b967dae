import { z } from "zod";
import { disagreements, type PrintedCell } from "../../src/ecology/reproduction/printed.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { amount, code, numberWhere, orMissing, text } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { type RowOf, readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

const number = orMissing(numberWhere(Number.isFinite, "a number"));
const decimals = numberWhere((it) => Number.isInteger(it) && it >= 0 && it <= 12, "a whole number from 0 to 12");

const columns = {
  source: text,
  quantity: text,
  value: number,
  decimals: orMissing(decimals),
  tolerance: orMissing(amount),
  above: number,
  below: number,
  known: orMissing(code(disagreements)),
  erratum: orMissing(text),
  slip_tolerance: orMissing(amount),
  copy_of: orMissing(text),
  should_be: number,
  note: orMissing(text),
};
type Row = RowOf<typeof columns>;

function problemIn(row: Row): { column: keyof Row; message: string } | undefined {
  const { value, decimals, above, below } = row;
  if ((value === null) === (above === null && below === null))
    return { column: "value", message: "Give either the printed value, or a finding's bounds under above and below." };
  if (value !== null && decimals === null)
    return { column: "decimals", message: "The decimals are missing. Give the number of them that the paper prints." };
  if (value !== null && Number(value.toFixed(decimals!)) !== value)
    return { column: "decimals", message: `${value} has more than ${decimals} decimals. Correct one of the two.` };
  if (above !== null && below !== null && above >= below)
    return { column: "below", message: `Nothing is above ${above} and below ${below}. Correct the bounds.` };
  const stray = (["erratum", "slip_tolerance", "copy_of", "should_be"] as const).find((column) => row[column] !== null);
  if (stray && row.known !== "erratum")
    return { column: stray, message: 'This belongs to an erratum. Clear it, or put "erratum" under known.' };
  if (row.should_be !== null && (value === null || row.should_be === value))
    return {
      column: "should_be",
      message: "This corrects a printed value. Give one that differs from it, or clear it.",
    };
  return undefined;
}

export const readPrinted = defineStage({
  about: "Reads the numbers and findings that a paper prints, one to a row.",
  inputs: { file: rawFile },
  settings: tableFormat.extend({
    lastDigitSlack: z
      .int()
      .min(0)
      .max(9)
      .default(0)
      .describe("By how much the last digit may differ in an exact cell. Whole numbers must always be equal."),
  }),
  output: kinds.printedCells,
  async run({ inputs: { file }, settings, warn }) {
    const { rows, refuse } = await readTable(
      file,
      {
        columns,
        optional: (Object.keys(columns) as (keyof Row)[]).slice(2),
        key: ["source", "quantity"],
      },
      warn,
      settings,
    );
    refuse(rows.flatMap((cells, row) => [problemIn(cells) ?? []].flat().map((problem) => ({ row, ...problem }))));
    const value = rows.map(
      ({
        value,
        decimals,
        tolerance,
        above,
        below,
        slip_tolerance,
        copy_of,
        should_be,
        note,
        ...row
      }): PrintedCell => ({
        ...row,
        printed:
          value === null
            ? { above, below }
            : { value, decimals: decimals!, tolerance, slack: decimals! > 0 ? settings.lastDigitSlack : 0 },
        slipTolerance: slip_tolerance,
        copyOf: copy_of ?? undefined,
        shouldBe: should_be ?? undefined,
        note: note ?? "",
      }),
    );
    return { value, summary: `${value.length} cells` };
  },
});
