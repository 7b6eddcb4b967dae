import { nameKey } from "../../src/ecology/colony.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import * as cell from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

/** A proportion printed to three decimals, from totals that were themselves rounded, is within this of their ratio. */
const ROUNDING = 0.001;

export const readMoultTotals = defineStage({
  about: "Reads season totals of moulting birds that were estimated elsewhere, with their CVs.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.listedTotals,
  async run({ inputs: { file }, settings, warn }) {
    const { rows, at } = await readTable(
      file,
      {
        columns: {
          season: cell.season,
          colony: cell.text,
          n_counts: cell.orMissing(cell.count),
          adults: cell.positive,
          adults_cv: cell.orMissing(
            cell.numberWhere((cv) => cv >= 0 && cv < 2, "a CV, which is a fraction and not a percentage"),
          ),
          juveniles: cell.orMissing(cell.amount),
          juvenile_proportion: cell.orMissing(cell.proportion),
        },
        optional: ["n_counts", "juvenile_proportion"],
        names: { colony: nameKey },
        key: ["colony", "season"],
      },
      warn,
      settings,
    );
    const value = rows.map(
      ({ season, colony, n_counts, adults, adults_cv, juveniles, juvenile_proportion: listed }, i) => {
        const computed = juveniles === null ? listed : juveniles / (juveniles + adults);
        const agrees = listed !== null && Math.abs(listed - computed!) <= ROUNDING;
        if (listed !== null && !agrees) {
          warn(
            `${at(i, "juvenile_proportion")}: ${listed} disagrees with the totals, so their ${computed!.toFixed(3)} is used.`,
          );
        }
        return {
          season,
          colony,
          counts: n_counts,
          adults,
          adultsCv: adults_cv,
          juveniles,
          juvenileProportion: agrees ? listed : computed,
        };
      },
    );
    return { value, summary: `${rows.length} seasons` };
  },
});
