import { nameKey } from "../../src/ecology/colony.ts";
import {
  type AnomalyKind,
  anomalyKinds,
  bandingAges,
  livesOf,
  type TagRecord,
  tagEvents,
} from "../../src/ecology/tags/records.ts";
import { isSimulatedBand } from "../../src/ecology/tags/simulate.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import * as cell from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { type RowProblem, readTable, type Table } from "../../src/tables/read-table.ts";
import { toCsv } from "../../src/tables/write-csv.ts";
import * as kinds from "../kinds.ts";
import { originOfPossibleStandIn } from "../stand-in-origin.ts";

const LINES_IN_WARNING = 5;

const consequences: Record<AnomalyKind, string> = {
  "no banding record": "of a bird with no banding record (dropped)",
  "before banding": "before banding (dropped)",
  "after death": "after death (dropped)",
  "band issued twice": "of a band issued twice (the earliest banding stands)",
};

interface Anomaly {
  line: number;
  band: string;
  kind: AnomalyKind;
}

function anomaliesIn({ columns, lines }: Table<TagRecord>, path: string, warn: (message: string) => void): Anomaly[] {
  const anomalies: Anomaly[] = [];
  for (const life of livesOf(columns)) {
    for (const { record, kind } of life.anomalies)
      anomalies.push({ line: lines[record]!, band: columns.band[record]!, kind });
  }
  anomalies.sort((a, b) => a.line - b.line);
  for (const kind of anomalyKinds) {
    const found = anomalies.filter((anomaly) => anomaly.kind === kind).map(({ line }) => line);
    const listed = found.slice(0, LINES_IN_WARNING).join(", ");
    const rest = found.length > LINES_IN_WARNING ? " and more, all in anomalies.csv" : "";
    const plural = found.length > 1 ? "s" : "";
    if (found.length > 0)
      warn(`${path}, line${plural} ${listed}${rest}: ${found.length} record${plural} ${consequences[kind]}.`);
  }
  return anomalies;
}

function bandingsWithoutAge({ columns: { event, age } }: Table<TagRecord>): RowProblem<TagRecord>[] {
  const message = `A banding record needs an age. Use one of: ${bandingAges.join(", ")}.`;
  const problems: RowProblem<TagRecord>[] = [];
  for (let row = 0; row < event.length; row++) {
    if (event[row] === "banded" && age[row] === null) problems.push({ row, column: "age", message });
  }
  return problems;
}

export const readTagRecords = defineStage({
  about: "Reads the bandings, sightings and recoveries of marked birds, and lists the records that cannot be right.",
  inputs: { file: rawFile },
  settings: tableFormat,
  output: kinds.tagRecords,
  async run({ inputs: { file }, settings, origin: declared, warn }) {
    const age = cell.orMissing(cell.code(bandingAges));
    let anomalies: Anomaly[] = [];
    const { columns: value, lines } = await readTable(
      file,
      {
        columns: { band: cell.identifier, date: cell.dateOrYear, colony: cell.text, event: cell.code(tagEvents), age },
        names: { colony: nameKey },
        key: ["band", "date"],
        mayRepeat: true,
        check(table) {
          anomalies = anomaliesIn(table, file.path, warn);
          return bandingsWithoutAge(table);
        },
      },
      warn,
      settings,
    );
    const standInRows = value.band.filter(isSimulatedBand).length;
    return {
      value,
      origin: originOfPossibleStandIn({ file, declared, rows: lines.length, standInRows }, warn),
      files: {
        "anomalies.csv": toCsv(anomalies, { line: (it) => it.line, band: (it) => it.band, anomaly: (it) => it.kind }),
      },
      summary: `${lines.length} records`,
    };
  },
});
