import { DataError } from "../../src/ecology/data-error.ts";
import { type BreedingParameters, drawnKeys, parameterNames } from "../../src/ecology/eggs/parameters.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { total } from "../../src/numerics/summaries.ts";
import { amount, orMissing, word } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { type RowOf, readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

const columns = {
  name: word,
  value: amount,
  sd: orMissing(amount),
  range_low: orMissing(amount),
  range_high: orMissing(amount),
};
type Row = RowOf<typeof columns>;

const quarters = [1, 2, 3, 4].map((quarter) => `first_clutch_q${quarter}`);
const needed: string[] = [...Object.values(parameterNames), ...quarters];
/** A table may list it for completeness. */
const FLEDGLINGS = "mature_class_1";

/** A range is taken to span three standard deviations to each side. */
const sdOf = ({ sd, range_low, range_high }: Row): number => sd ?? ((range_high ?? 0) - (range_low ?? 0)) / 6;

function faultIn(row: Row): [column: keyof Row, message: string] | undefined {
  const { name, value, sd, range_low: low, range_high: high } = row;
  if (name !== parameterNames.clutchSize) {
    const large = (["value", "sd", "range_high"] as const).find((column) => (row[column] ?? 0) > 1);
    if (large) return [large, "This is a proportion. Give it from 0 to 1."];
  }
  if ((low === null) !== (high === null))
    return [low === null ? "range_low" : "range_high", "Give both ends of the range, or neither."];
  if (low !== null && sd !== null) return ["sd", "This row has both an sd and a range. Keep one of the two."];
  if (low !== null && (value < low || value > high!))
    return ["value", "This is outside its range. Correct one of the two."];
  if (name === FLEDGLINGS && value > 0) return ["value", "Fledglings cannot breed. Make this 0."];
  if (quarters.includes(name) && sdOf(row) > 0)
    return [sd === null ? "range_low" : "sd", "The quarters' shares are not drawn. Leave this blank."];
  return undefined;
}

export const readBreedingParameters = defineStage({
  about: "Reads the egg model's parameters, each with a standard deviation, a range, or neither if it is fixed.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.breedingParameters,
  async run({ inputs: { file }, settings, warn }) {
    const { rows, refuse } = await readTable(file, { columns, key: ["name"] }, warn, settings);
    const used = ({ name }: Row): boolean => name === FLEDGLINGS || needed.includes(name);
    const unused = rows.filter((row) => !used(row)).map(({ name }) => name);
    if (unused.length > 0)
      warn(`${file.path}: the model has no parameter ${unused.join(", ")}. Those rows are not read.`);
    refuse(
      rows.flatMap((it, row) => {
        const fault = used(it) && faultIn(it);
        return fault ? { row, column: fault[0], message: fault[1] } : [];
      }),
    );
    const absent = needed.filter((name) => !rows.some((row) => row.name === name));
    if (absent.length > 0) throw new DataError(`${file.path} has no row for ${absent.join(", ")}. Add one for each.`);

    const named = (name: string): Row => rows.find((row) => row.name === name)!;
    const firstClutches = quarters.map((name) => named(name).value);
    if (Math.abs(total(firstClutches) - 1) > 1e-6) {
      const message = `The four quarters' shares add up to ${total(firstClutches).toFixed(4)}. Make them add up to 1.`;
      refuse([{ row: rows.indexOf(named(quarters[0]!)), column: "value", message }]);
    }
    const distributions = Object.fromEntries(
      drawnKeys.map((key) => [key, { mean: named(parameterNames[key]).value, sd: sdOf(named(parameterNames[key])) }]),
    );
    return { value: { distributions, firstClutches } as BreedingParameters, summary: `${needed.length} parameters` };
  },
});
