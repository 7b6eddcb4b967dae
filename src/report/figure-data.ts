import { type CsvValue, toCsv } from "../tables/write-csv.ts";
import type { Chart } from "./blocks.ts";

/** In the order in which the rows were written, which storing them does not keep. */
export const columnsOf = ({ rows }: Chart): string[] => [...new Set(rows.flatMap(Object.keys))];

/** What a figure draws. Each row repeats the cautions, so that they outlast any filtering. */
export function figureData({ rows, cautions }: Chart, names: readonly string[]): string {
  const columns = Object.fromEntries(names.map((name) => [name, (row: Chart["rows"][number]): CsvValue => row[name]]));
  const caution = cautions.join("; ");
  return toCsv(rows, { ...columns, caution: () => caution });
}
