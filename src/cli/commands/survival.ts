import { FileAnalysis } from "../one-file/analysis.ts";
import { analyseFile, type SurvivalOptions } from "../one-file/survival-analysis.ts";
import { survivalSummary } from "../one-file/survival-summary.ts";

const TABLES = ["models.csv", "estimates.csv", "tests.csv", "test-components.csv", "removals.csv"];

export async function survival(path: string, options: SurvivalOptions): Promise<void> {
  const analysis = new FileAnalysis(path, options);
  const results = await analyseFile(analysis, options);
  analysis.finish(
    TABLES.filter((name) => name in analysis.files),
    () => [
      ...results.flatMap((result) => survivalSummary(analysis, result)),
      "--out DIR writes the estimates of every model.",
    ],
  );
}
