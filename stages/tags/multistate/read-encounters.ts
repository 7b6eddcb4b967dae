import { nameKey } from "../../../src/ecology/colony.ts";
import { isSimulatedBand } from "../../../src/ecology/tags/simulate.ts";
import { defineStage, rawFile } from "../../../src/engine/stage.ts";
import * as cell from "../../../src/tables/cells.ts";
import { tableFormat } from "../../../src/tables/format.ts";
import { readTable } from "../../../src/tables/read-table.ts";
import { originOfPossibleStandIn } from "../../stand-in-origin.ts";
import * as kinds from "./kinds.ts";

/** Codes stay as the database has them. The settings of `multistateHistories` say what they mean. */
export const readEncounters = defineStage({
  about: "Reads a database's markings and sightings at several colonies, in its own codes.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.encounters,
  async run({ inputs: { file }, settings, origin: declared, warn }) {
    const code = cell.orMissing(cell.text);
    const { columns: value, lines } = await readTable(
      file,
      {
        columns: {
          band: cell.identifier,
          date: cell.date,
          colony: cell.text,
          event: cell.text,
          age: code,
          place: code,
          activity: code,
        },
        optional: ["place", "activity"],
        otherNames: { band: ["primary_id"], colony: ["site"], event: ["type"], place: ["loc"] },
        names: { colony: nameKey },
        key: ["band", "date"],
        mayRepeat: true,
      },
      warn,
      settings,
    );
    const standInRows = value.band.filter(isSimulatedBand).length;
    const origin = originOfPossibleStandIn({ file, declared, rows: lines.length, standInRows }, warn);
    return { value, origin, summary: `${lines.length} records` };
  },
});
