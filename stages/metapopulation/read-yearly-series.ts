import { z } from "zod";
import { nameKey } from "../../src/ecology/colony.ts";
import { measures, type YearlySeries } from "../../src/ecology/metapopulation/series.ts";
import { defineStage, rawFile } from "../../src/engine/stage.ts";
import { groupBy } from "../../src/numerics/group-by.ts";
import { amount, type Cell, orMissing, positive, proportion, text, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";
import { identifier } from "./metapopulation-settings.ts";

const cells = { count: positive, rate: amount, proportion };

export const readYearlySeries = defineStage({
  about: "Reads a table with a row for each year and a column for each series.",
  inputs: { file: rawFile },
  settings: tableFormat.extend({
    series: z
      .record(identifier, z.enum(measures))
      .refine((it) => Object.keys(it).length > 0, "name at least one column")
      .refine((it) => !("year" in it || "colony" in it), "year and colony are not series")
      .describe("The columns to read, each with what it measures."),
    byColony: z
      .boolean()
      .default(false)
      .describe("Whether the rows are of several colonies. Each series is then named COLONY_COLUMN."),
  }),
  output: kinds.yearlySeries,
  async run({ inputs: { file }, settings, warn }) {
    const wanted = Object.entries(settings.series);
    const keys: Record<string, Cell<unknown>> = settings.byColony ? { colony: text, year } : { year };
    const columns = { ...keys, ...Object.fromEntries(wanted.map(([name, it]) => [name, orMissing(cells[it])])) };
    const names = settings.byColony ? { colony: nameKey } : {};
    const { rows } = await readTable(file, { columns, names, key: Object.keys(keys) }, warn, settings);
    const groups = settings.byColony ? groupBy(rows, (row) => row.colony) : [rows];
    const value = groups.flatMap((group) =>
      wanted.map(
        ([name, measure]): YearlySeries => ({
          name: settings.byColony ? `${nameKey(String(group[0]!.colony))}_${name}` : name,
          measure,
          values: group.flatMap((row) =>
            row[name] === null ? [] : { year: Number(row.year), value: Number(row[name]) },
          ),
        }),
      ),
    );
    return { value, summary: `${value.length} series` };
  },
});
