import { z } from "zod";
import { DataError } from "../../src/ecology/data-error.ts";
import { type ComparedCell, compareCells, type Reproduction, scoreOf } from "../../src/ecology/reproduction/compare.ts";
import { defineStage, keyed } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { distinctList, name } from "../settings.ts";
import { reproductionTables } from "./tables.ts";

/** Inputs are named after their paper, as `smith2020`, or as `smith2020/tables` where it has several. */
const paperOf = (key: string): string => key.split("/")[0]!;

export const reproduction = defineStage({
  name: "reproduction",
  about: "Sets what papers print beside what the study computes. The command reproduce runs it and gives the verdict.",
  inputs: { printed: keyed(kinds.printedCells), computed: keyed(kinds.computedCells) },
  settings: z.strictObject({
    papers: distinctList(z.strictObject({ paper: name, title: name }), (it) => it.paper)
      .min(1)
      .describe("Each paper, with the name that its inputs start with and its title."),
    writeFiles: z
      .boolean()
      .default(true)
      .describe("Whether to write result files. Turn it off for a comparison that only feeds the report."),
  }),
  output: kinds.reproduction,
  async run({ inputs: { printed, computed }, settings: { papers, writeFiles }, originOf, warn }) {
    const known = papers.map(({ paper }) => paper);
    const stray = [...Object.keys(printed), ...Object.keys(computed)].find((key) => !known.includes(paperOf(key)));
    if (stray !== undefined)
      throw new DataError(`The input "${stray}" belongs to no paper. Start its name with one of: ${known.join(", ")}.`);

    const cells = known.flatMap((paper) => {
      const values = new Map<string, NonNullable<ComparedCell["computed"]>>();
      for (const [key, offered] of Object.entries(computed).filter(([key]) => paperOf(key) === paper)) {
        const origin = originOf("computed", key);
        for (const cell of offered) {
          if (values.has(cell.quantity))
            throw new DataError(`${cell.quantity} of ${paper} is computed twice. Take it out of "${key}".`);
          values.set(cell.quantity, { ...cell, origin: cell.origin ?? origin });
        }
      }
      const ofPaper = Object.entries(printed).flatMap(([key, rows]) => (paperOf(key) === paper ? rows : []));
      if (ofPaper.length === 0)
        throw new DataError(`${paper} has no printed cells. Connect its file under printed, or take the paper out.`);
      return compareCells(paper, ofPaper, values);
    });

    const value: Reproduction = { papers, cells };
    const { reproduced, numbers } = scoreOf(cells);
    const faults = cells.filter(({ fault }) => fault !== null).length;
    if (faults > 0) warn(`Cells that should reproduce and do not: ${faults}. "demersus reproduce" names them.`);
    const summary = `${reproduced} of ${numbers} distinct numbers reproduce`;
    if (!writeFiles) return { value, summary };
    // Loaded here so that a run with nothing to do does not wait for the drawing code.
    const { scorecardFiles } = await import("./section/scorecard.ts");
    return { value, summary, files: { ...reproductionTables(value), ...(await scorecardFiles(value)) } };
  },
});
