import { join, relative } from "node:path";
import { HEADLINES, headlineRows } from "../audit/headlines.ts";
import { logRun } from "../audit/log-run.ts";
import type { StageReport } from "../engine/scheduler.ts";
import { Store } from "../engine/store/store.ts";
import type { Study } from "../engine/study/load.ts";
import { headlineLines } from "./headlines.ts";
import type { CommonOptions } from "./open-study.ts";
import { printJson, printResult } from "./terminal.ts";

export async function afterRun(study: Study, reports: readonly StageReport[], options: CommonOptions): Promise<void> {
  await logRun(study, reports);
  if (options.json) printJson({ stages: reports });
  else printResult([...closingLines(study, reports), ...headlineLines(headlinesOf(study, reports))].join("\n"));
}

function headlinesOf({ folder }: Study, reports: readonly StageReport[]): ReturnType<typeof headlineRows> {
  const store = new Store(folder.store);
  return reports.flatMap((report) => {
    const result = "key" in report && report.files.some((file) => file.endsWith(HEADLINES)) && store.peek(report.key);
    return typeof result === "object" ? headlineRows(result, store) : [];
  });
}

function closingLines(study: Study, reports: readonly StageReport[]): string[] {
  const counts = (["ran", "cached", "failed", "skipped"] as const).flatMap((outcome) => {
    const count = reports.filter((report) => report.outcome === outcome).length;
    return count > 0 ? [`${count} ${outcome}`] : [];
  });
  const unfinished = reports.filter((report) => !("files" in report)).map(({ name }) => name);
  const pages = reports
    .flatMap((report) => ("files" in report ? report.files : []))
    .filter((file) => file.endsWith("/index.html"))
    .map((file) => `Open ${relative(process.cwd(), join(study.folder.root, file))}`);
  return [
    `Stages: ${counts.join(", ") || "none"}.`,
    ...(unfinished.length > 0 ? [`Not updated: ${unfinished.join(", ")}. Any earlier results of these remain.`] : []),
    ...pages,
  ];
}
