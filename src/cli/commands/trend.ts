import { readColonyCounts } from "../../../stages/trends/read-colony-counts.ts";
import { trends } from "../../../stages/trends/trends.ts";
import type { Trends } from "../../ecology/trends/fit-trend.ts";
import { FileAnalysis } from "../one-file/analysis.ts";
import { type FileOptions, formatOf } from "../one-file/options.ts";
import { trendSummary } from "../one-file/trend-summary.ts";

export interface TrendOptions extends FileOptions {
  generation: number;
  colonies?: string[];
  region?: { name: string; colonies: string[] }[];
  ahead?: number[];
  countSd?: number;
  zero?: number;
  unit?: string;
  draws?: number;
}

export async function trend(path: string, options: TrendOptions): Promise<void> {
  const { generation, colonies, region: regions, ahead, countSd, zero, unit, draws } = options;
  const analysis = new FileAnalysis(path, options);
  const counts = await analysis.run(readColonyCounts, { file: analysis.file }, formatOf(options));
  const settings = { generation, colonies, regions, ahead, countSd, zero, unit, draws };
  const result = await analysis.run<Trends>(trends, { counts }, settings);
  await analysis.draw(async (simulated) =>
    (await import("../../../stages/trends/sections/figures.ts")).totalChart(result, simulated),
  );
  analysis.finish(["decline.csv", "totals.csv", "colonies.csv", "trajectories.csv"], () =>
    trendSummary(analysis, result),
  );
}
