import { defineStage, rawFile } from "../../../src/engine/stage.ts";
import * as cell from "../../../src/tables/cells.ts";
import { tableFormat } from "../../../src/tables/format.ts";
import { readTable } from "../../../src/tables/read-table.ts";
import * as kinds from "./kinds.ts";

const YES = ["1", "yes", "y", "true"];
const NO = ["0", "no", "n", "false"];

export const readHandReared = defineStage({
  about: "Reads which birds were reared by hand.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.handReared,
  async run({ inputs: { file }, settings, warn }) {
    const columns = {
      band: cell.identifier,
      hand_reared: cell.code([...YES, ...NO]).transform((it) => YES.includes(it)),
    };
    const otherNames = { band: ["primary_id"], hand_reared: ["hr"] };
    const table = await readTable(file, { columns, otherNames, key: ["band"] }, warn, settings);
    const { band, hand_reared: handReared } = table.columns;
    return { value: { band, handReared }, summary: `${handReared.filter(Boolean).length} of ${band.length} birds` };
  },
});
