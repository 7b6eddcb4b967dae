// The stages that `moult` runs on one file.
import { moultTotals } from "../../../stages/moult/moult-totals.ts";
import { readLoneCounts } from "../../../stages/moult/read-moult-counts.ts";
import type { MoultTotal } from "../../ecology/moult/totals.ts";
import { InputError } from "../../engine/errors.ts";
import { FileAnalysis } from "./analysis.ts";
import { type FileOptions, formatOf } from "./options.ts";

export interface MoultOptions extends FileOptions {
  components?: string;
  priors?: boolean;
  sheddingDays?: number;
  finishedBy?: string;
  longGapDays?: number;
}

export async function analyseCounts(path: string, options: MoultOptions): Promise<FileAnalysis> {
  const { priors, sheddingDays, finishedBy, longGapDays } = options;
  const analysis = new FileAnalysis(path, options);
  const counts = await analysis.run(readLoneCounts, { file: analysis.file }, formatOf(options));
  const components = Number(options.components) || options.components;
  const totals = await analysis.run<MoultTotal[]>(
    moultTotals,
    { counts },
    { components, priors, sheddingDays, finishedBy, longGapDays },
  );
  if (totals.length === 0) throw new InputError(`${path} has no counts. Add them under its header.`);
  await analysis.draw(async (simulated) =>
    (await import("../../../stages/moult/section/season-curves.ts")).seasonCurvesChart(totals, simulated),
  );
  return analysis;
}
