import { nameKey } from "../../src/ecology/colony.ts";
import { NO_FISHING } from "../../src/ecology/projections/harvest-rule.ts";
import type { GivenTrajectories } from "../../src/ecology/projections/trajectories.ts";
import { listYears } from "../../src/ecology/years.ts";
import { defineStage, optional, rawFile } from "../../src/engine/stage.ts";
import { groupBy } from "../../src/numerics/group-by.ts";
import { range } from "../../src/numerics/summaries.ts";
import { amount, orMissing, text, word, year } from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { TableError } from "../../src/tables/problems.ts";
import { type RowOf, readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";

const scenario = word.transform((name) => (["no_fishing", "unfished"].includes(nameKey(name)) ? NO_FISHING : name));
const columns = { scenario, draw: text, year, tonnes: amount, catch_tonnes: orMissing(amount) };

type Row = RowOf<typeof columns> & { row: number };
type Problem = { row: number; column: keyof typeof columns; message: string };

/** Scenarios are compared draw by draw, so all must have the same draws and the same years. */
function gaps(scenarios: Row[][][], years: readonly number[]): Problem[] {
  const holders = new Map(scenarios.flat().map(([first]) => [first!.draw, first!]));
  const lacking = scenarios.flatMap((draws): Problem[] => {
    const own = new Set(draws.map(([first]) => first!.draw));
    return [...holders.values()]
      .filter(({ draw }) => !own.has(draw))
      .map(({ row, draw }) => ({
        row,
        column: "draw",
        message: `Scenario ${draws[0]![0]!.scenario} has no draw ${draw}. Give every scenario the same draws.`,
      }));
  });
  const broken = scenarios.flat().flatMap((rows): Problem[] => {
    const missing = years.filter((wanted) => !rows.some((it) => it.year === wanted));
    if (missing.length === 0) return [];
    const { row, draw, scenario } = rows.find((it) => it.year > missing[0]!) ?? rows.at(-1)!;
    const message = `Draw ${draw} of scenario ${scenario} lacks ${listYears(missing)}. Give every draw each of ${listYears(years)}.`;
    return [{ row, column: "year", message }];
  });
  const uncaught = scenarios.flatMap((draws): Problem[] => {
    const rows = draws.flat();
    const blank = rows.some((it) => it.catch_tonnes !== null) ? rows.filter((it) => it.catch_tonnes === null) : [];
    const message = "The catch is missing. Give it in every row of this scenario, or in none.";
    return blank.map(({ row }) => ({ row, column: "catch_tonnes", message }));
  });
  return [...lacking, ...broken, ...uncaught];
}

export const readSardineTrajectories = defineStage({
  about: "Reads the November surveys that another sardine model gave under each harvest rule. The file is optional.",
  inputs: { file: optional(rawFile) },
  settings: tableFormat,
  output: kinds.sardineTrajectories,
  async run({ inputs: { file }, settings, warn }) {
    if (!file) return { value: null, summary: "no file, so the built-in model is used" };
    const table = await readTable(
      file,
      { columns, optional: ["catch_tonnes"], key: ["scenario", "draw", "year"] },
      warn,
      settings,
    );
    const rows = table.rows.map((row, i) => ({ ...row, row: i }));
    const scenarios = groupBy(rows, (row) => row.scenario).map((own) => groupBy(own, (row) => row.draw));
    const names = scenarios.map((draws) => draws[0]![0]!.scenario);
    if (names.length < 2 || !names.includes(NO_FISHING)) {
      const message =
        `The file needs the scenario "${NO_FISHING}", without fishing, and at least one other. ` +
        `It has ${names.join(", ") || "no rows"}. Add or rename a scenario, or remove the file.`;
      throw new TableError(file.path, [{ line: table.lines[0] ?? 1, message }]);
    }
    const given = [...new Set(rows.map((row) => row.year))];
    const years = range(Math.min(...given), Math.max(...given));
    table.refuse(gaps(scenarios, years));

    const value = scenarios.map((draws, s): GivenTrajectories => {
      const paths = (column: "tonnes" | "catch_tonnes"): Float64Array[] =>
        years.map((_, i) => Float64Array.from(draws, (draw) => draw[i]![column]!));
      const catchTonnes = draws[0]![0]!.catch_tonnes === null ? undefined : paths("catch_tonnes");
      return { scenario: names[s]!, firstYear: years[0]!, tonnes: paths("tonnes"), catchTonnes };
    });
    return { value, summary: `${names.join(", ")}: ${scenarios[0]!.length} draws of ${listYears(years)}` };
  },
});
