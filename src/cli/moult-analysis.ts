// The stages that `moult` runs on one file.
import { moultTotals } from "../../stages/moult/moult-totals.ts";
import { readLoneCounts } from "../../stages/moult/read-moult-counts.ts";
import type { MoultTotal } from "../ecology/moult/totals.ts";
import { InputError } from "../engine/errors.ts";
import { FileAnalysis, type FileOptions, formatOf } from "./one-file.ts";

export interface MoultOptions extends FileOptions {
  components?: string;
  priors?: boolean;
  sheddingDays?: number;
  finishedBy?: string;
  longGapDays?: number;
  figure?: string;
}

export async function analyseCounts(path: string, options: MoultOptions): Promise<FileAnalysis> {
  const { priors, sheddingDays, finishedBy, longGapDays, figure } = options;
  if (figure !== undefined && !/\.svg$/i.test(figure))
    throw new InputError("--figure draws SVG. Give a name that ends in .svg.");
  const analysis = new FileAnalysis(path, options);
  const counts = await analysis.run(readLoneCounts, { file: analysis.file }, formatOf(options));
  const components = Number(options.components) || options.components;
  const totals = await analysis.run<MoultTotal[]>(
    moultTotals,
    { counts },
    { components, priors, sheddingDays, finishedBy, longGapDays },
  );
  if (totals.length === 0) throw new InputError(`${path} has no counts. Add them under its header.`);
  if (figure !== undefined) {
    const [{ drawChart }, { seasonCurvesChart }] = await Promise.all([
      import("../report/draw.ts"),
      import("../../stages/moult/section/season-curves.ts"),
    ]);
    analysis.save(figure, await drawChart(seasonCurvesChart(totals, analysis.origin === "simulated")));
  }
  return analysis;
}
