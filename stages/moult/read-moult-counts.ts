import type { z } from "zod";
import { nameKey } from "../../src/ecology/colony.ts";
import type { MoultCount } from "../../src/ecology/moult/totals.ts";
import { defineStage, rawFile, type Stage } from "../../src/engine/stage.ts";
import * as cell from "../../src/tables/cells.ts";
import { tableFormat } from "../../src/tables/format.ts";
import { readTable } from "../../src/tables/read-table.ts";
import * as kinds from "../kinds.ts";
import { countSignature, originOfPossibleStandIn } from "../stand-in-origin.ts";
import standInCounts from "./stand-in-counts.json" with { type: "json" };

/** Real counts can equal a simulated one by chance, small ones often. This many large ones cannot. */
const TELLING = { rows: 3, adults: 20 };

const reason = cell.orMissing(cell.text).transform((text) => (/^(false|no|0)$/i.test(text ?? "") ? null : text));

/** The name of the colony of a file that names none. */
const UNNAMED = "unnamed";

const reader = (
  mayLack: ("colony" | "juveniles")[],
): Stage<{ file: typeof rawFile }, z.input<typeof tableFormat>, MoultCount[]> =>
  defineStage({
    about: "Reads the counts of moulting adults and juveniles, by date and colony.",
    inputs: { file: rawFile },
    settings: tableFormat,
    output: kinds.moultCounts,
    async run({ inputs: { file }, settings, origin: declared, warn }) {
      const count = cell.orMissing(cell.count);
      const { rows, at } = await readTable(
        file,
        {
          columns: { date: cell.date, colony: cell.text, adults: count, juveniles: count, exclude: reason },
          optional: ["exclude", ...mayLack],
          otherwise: { colony: UNNAMED },
          names: { colony: nameKey },
          additive: ["adults", "juveniles"],
          key: ["colony", "date"],
          mayRepeat: (row) => row.exclude !== null,
        },
        warn,
        settings,
      );
      for (const [i, { date, exclude }] of rows.entries()) {
        if (exclude !== null) warn(`${at(i, "exclude")}: the count of ${date} is left out: ${exclude}`);
      }

      const known = new Set<string>(standInCounts);
      const matches = rows.filter((row) => known.has(countSignature(row)));
      const telling = matches.filter(({ adults }) => adults! >= TELLING.adults).length >= TELLING.rows;
      const standIns = new Set(telling ? matches : []);
      const origin = originOfPossibleStandIn({ file, declared, rows: rows.length, standInRows: standIns.size }, warn);
      const value = rows.map((row) => ({ ...row, simulated: telling ? standIns.has(row) : origin === "simulated" }));
      return { value, origin, summary: `${rows.length} counts` };
    },
  });

export const readMoultCounts = reader([]);
/** For `moult FILE`, where one column of counts at one site is enough. */
export const readLoneCounts = reader(["colony", "juveniles"]);
