import { join, relative } from "node:path";
import { type HeadlineRow, headlinesOfRun } from "../audit/headlines.ts";
import { logRun } from "../audit/log-run.ts";
import type { StageReport } from "../engine/stage-report.ts";
import type { Study } from "../engine/study/load.ts";
import { answerLines, closingScreen } from "./closing-screen.ts";
import { headlineLines } from "./headlines.ts";
import { warningsShown } from "./new-warnings.ts";
import type { CommonOptions } from "./open-study.ts";
import { builtInNames } from "./reasons.ts";
import type { RunStudyOptions } from "./run-study.ts";
import { printError, printJson, printResult, printWarning } from "./terminal.ts";

interface RunDisplay {
  during: Pick<RunStudyOptions, "quiet" | "pinned">;
  /** Logs the run and prints its end. */
  after(reports: readonly StageReport[]): Promise<void>;
}

/** On a terminal a run ends on one screen. In a pipe, or if asked, it has a line for each stage and every headline. */
export function runDisplay(study: Study, { json, verbose }: CommonOptions & { verbose?: boolean }): RunDisplay {
  const { root, artifacts } = study.folder;
  const brief = process.stdout.isTTY && process.stderr.isTTY && !json && !verbose;
  const shown =
    brief &&
    warningsShown(
      artifacts,
      study.stages.map(({ name }) => name),
    );
  const pinned = (report: StageReport): string[] =>
    answerLines(root, report).flatMap((line, i, all) => (i === all.length - 1 ? [line, ""] : line));
  return {
    during: brief ? { quiet: true, pinned } : {},
    async after(reports) {
      await logRun(study, reports, printWarning);
      const headlines = headlinesOfRun(study, reports, printWarning);
      if (json) printJson({ stages: reports });
      else if (shown) printBriefly(study, reports, shown, headlines);
      else
        printResult([...closingLines(reports), ...pageLines(study, reports), ...headlineLines(headlines)].join("\n"));
    },
  };
}

function printBriefly(
  study: Study,
  reports: readonly StageReport[],
  shown: Map<string, string[]>,
  headlines: readonly HeadlineRow[],
): void {
  const { warnings, errors, summary } = closingScreen(reports, shown, builtInNames(study));
  for (const warning of warnings) printWarning(warning);
  for (const error of errors) printError(error);
  const answers = reports.map((report) => answerLines(study.folder.root, report)).filter((lines) => lines.length > 0);
  const answer = answers.length > 0 ? answers.flatMap((lines) => ["", ...lines]) : headlineLines(headlines);
  const pages = pageLines(study, reports);
  const gap = (wanted: boolean): string[] => (wanted ? [""] : []);
  printResult(
    [...gap(warnings.length + errors.length > 0), ...summary, ...answer, ...gap(pages.length > 0), ...pages].join("\n"),
  );
}

function closingLines(reports: readonly StageReport[]): string[] {
  const counts = (["ran", "cached", "failed", "skipped"] as const).flatMap((outcome) => {
    const count = reports.filter((report) => report.outcome === outcome).length;
    return count > 0 ? [`${count} ${outcome}`] : [];
  });
  const unfinished = reports.filter((report) => !("files" in report)).map(({ name }) => name);
  return [
    `Stages: ${counts.join(", ") || "none"}.`,
    ...(unfinished.length > 0 ? [`Not updated: ${unfinished.join(", ")}. Any earlier results of these remain.`] : []),
  ];
}

function pageLines(study: Study, reports: readonly StageReport[]): string[] {
  return reports
    .flatMap((report) => ("files" in report ? report.files : []))
    .filter((file) => file.endsWith("/index.html"))
    .map((file) => `Open ${relative(process.cwd(), join(study.folder.root, file))}`);
}
