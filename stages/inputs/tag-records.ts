import { nameKey } from "../../src/ecology/colony.ts";
import { anomalyKinds, bandingAges, livesOf, tagEvents, toColumns } from "../../src/ecology/tags/records.ts";
import { SIMULATED_BAND } from "../../src/ecology/tags/simulate.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import * as cell from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { originOfPossibleStandIn } from "./stand-in-origin.ts";

const LINES_IN_WARNING = 5;

const consequences: Record<(typeof anomalyKinds)[number], string> = {
  "no banding record": "of a bird with no banding record (dropped)",
  "before banding": "before banding (dropped)",
  "after death": "after death (dropped)",
  "band issued twice": "of a band issued twice (the earliest banding stands)",
};

export const readTagRecords = defineStage({
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.tagRecords,
  async run({ inputs: { file }, settings, origin: declared, warn }) {
    const age = cell.orMissing(cell.code(bandingAges));
    const { rows, lines, refuse } = await readTable(
      file,
      {
        columns: { band: cell.identifier, date: cell.date, colony: cell.text, event: cell.code(tagEvents), age },
        names: { colony: nameKey },
        key: ["band", "date"],
        mayRepeat: () => true,
      },
      warn,
      settings,
    );
    const message = `A banding record needs an age. Use one of: ${bandingAges.join(", ")}.`;
    refuse(
      rows.flatMap((it, row) => (it.event === "banded" && it.age === null ? [{ row, column: "age", message }] : [])),
    );

    const value = toColumns(rows);
    const anomalies: { line: number; band: string; kind: keyof typeof consequences }[] = [];
    for (const life of livesOf(value)) {
      for (const { record, kind } of life.anomalies)
        anomalies.push({ line: lines[record]!, band: rows[record]!.band, kind });
    }
    anomalies.sort((a, b) => a.line - b.line);
    for (const kind of anomalyKinds) {
      const found = anomalies.filter((anomaly) => anomaly.kind === kind).map(({ line }) => line);
      const listed = found.slice(0, LINES_IN_WARNING).join(", ");
      const rest = found.length > LINES_IN_WARNING ? " and more, all in this stage's anomalies.csv" : "";
      const plural = found.length > 1 ? "s" : "";
      if (found.length > 0)
        warn(`${file.path}, line${plural} ${listed}${rest}: ${found.length} record${plural} ${consequences[kind]}.`);
    }

    const standInRows = value.band.filter((band) => band.toUpperCase().startsWith(SIMULATED_BAND)).length;
    return {
      value,
      origin: originOfPossibleStandIn({ file, declared, rows: rows.length, standInRows }, warn),
      files: {
        "anomalies.csv": toCsv(anomalies, { line: (it) => it.line, band: (it) => it.band, anomaly: (it) => it.kind }),
      },
      summary: `${rows.length} records`,
    };
  },
});
