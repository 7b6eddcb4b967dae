import type { SeasonCurve } from "../../src/ecology/moult/curve.ts";
import { dayOfSeason, plumages } from "../../src/ecology/moult/season.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { code, date, positive, season } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

export const readMoultCurves = defineStage({
  about: "Reads the published moult curves from which stand-in counts are simulated.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.moultCurves,
  async run({ inputs: { file }, settings, warn }) {
    const pulses = { n1: positive, peak1: date, sd1: positive, n2: positive, peak2: date, sd2: positive };
    const columns = { season, plumage: code(plumages), ...pulses };
    const { rows } = await readTable(file, { columns, key: ["season", "plumage"] }, warn, settings);
    const value = rows.map(
      (row): SeasonCurve => ({
        season: row.season,
        plumage: row.plumage,
        curve: [
          { n: row.n1, peak: dayOfSeason(row.season, row.peak1), sd: row.sd1 },
          { n: row.n2, peak: dayOfSeason(row.season, row.peak2), sd: row.sd2 },
        ],
      }),
    );
    return { value, summary: `${rows.length} curves` };
  },
});
