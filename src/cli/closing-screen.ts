// How a run ends on a terminal: one screen, with the answer at its foot.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { FIRST_RUN } from "../engine/explain.ts";
import type { StageReport } from "../engine/stage-report.ts";
import { counted } from "../report/words.ts";
import { grouped, type Warning } from "./new-warnings.ts";
import { ownReasons, withoutOurSources } from "./reasons.ts";
import { firstFew, paint, wrapped } from "./terminal.ts";

type Finished = Extract<StageReport, { key: unknown }>;

/** A stage that writes this file has its sentences printed at the end of a run. */
const ANSWER = "answer.txt";
const MOST_ANSWER_LINES = 14;
const MOST_REASONS = 3;

export function answerLines(root: string, report: StageReport): string[] {
  const file = `artifacts/${report.name}/${ANSWER}`;
  if (!("files" in report) || !report.files.includes(file)) return [];
  const paragraphs = readFileSync(join(root, file), "utf8").split(/\r?\n/).filter(Boolean);
  const lines = paragraphs.flatMap((paragraph) => wrapped(paragraph));
  return [
    ...(report.origin === "simulated" ? [paint(process.stdout, "yellow", "[simulated input]")] : []),
    ...(lines.length > MOST_ANSWER_LINES
      ? [...lines.slice(0, MOST_ANSWER_LINES - 1), `The rest is in ${file}.`]
      : lines),
  ];
}

/** The stages that ran, by cause. Those that only follow from another's result come last, under one heading. */
function ranLines(ran: readonly Finished[], builtIn: ReadonlySet<string>): string[] {
  const byCause = new Map<string, string[]>();
  const following: string[] = [];
  for (const { name, reasons } of ran) {
    const own = ownReasons(withoutOurSources(reasons, builtIn.has(name)));
    const cause = firstFew(own, 2).replace(FIRST_RUN, "not run before");
    if (cause === "") following.push(name);
    else byCause.set(cause, [...(byCause.get(cause) ?? []), name]);
  }
  const causes = [...byCause];
  const others = causes.slice(MOST_REASONS).flatMap(([, names]) => names);
  const line = (cause: string, names: readonly string[]): string[] =>
    names.length > 0
      ? wrapped(`${cause}: ${firstFew(names, 2).replace("; and", " and").replaceAll(";", ",")}`, "  - ")
      : [];
  return [
    ...causes.slice(0, MOST_REASONS).flatMap(([cause, names]) => line(cause, names)),
    ...line("other changes", others),
    ...line("an earlier result changed", following),
  ];
}

export interface Screen {
  /** For standard error, above the rest. */
  warnings: string[];
  errors: string[];
  summary: string[];
}

/** `shown` holds the warnings that each stage's folder had before the run. */
export function closingScreen(
  reports: readonly StageReport[],
  shown: ReadonlyMap<string, readonly string[]>,
  builtIn: ReadonlySet<string>,
): Screen {
  const finished = reports.filter((report) => "key" in report);
  const warnings = finished.flatMap(({ name, warnings }) => warnings.map((text): Warning => ({ stage: name, text })));
  const fresh = warnings.filter(({ stage, text }) => !shown.get(stage)?.includes(text));
  const failed = reports.filter((report) => report.outcome === "failed");
  const skipped = reports.filter((report) => report.outcome === "skipped").map(({ name }) => name);
  const ran = finished.filter(({ outcome }) => outcome === "ran");
  const restored = finished.filter(({ outcome, reasons }) => outcome === "cached" && reasons.length > 0).length;
  const current = finished.length - ran.length - restored;
  const standing = warnings.length - fresh.length;

  const rest = [
    restored > 0 && `${counted(restored, "result was", "results were")} restored from the store.`,
    current > 0 && `${counted(current, "stage was", "stages were")} up to date.`,
    standing > 0 && `${counted(standing, "earlier warning stands", "earlier warnings stand")}.`,
    fresh.length > 0 && `${counted(fresh.length, "new warning is", "new warnings are")} above.`,
    'To see every stage, warning and headline, add "--verbose".',
  ];
  const unfinished = [
    failed.length > 0 && `${counted(failed.length, "stage")} failed: ${failed.map(({ name }) => name).join(", ")}.`,
    skipped.length > 0 && `${counted(skipped.length, "stage")} could not run: ${firstFew(skipped)}.`,
  ].filter(Boolean);
  return {
    warnings: grouped(fresh),
    errors: failed.map(({ name, error }) => `${name}: ${error}`),
    summary: [
      ran.length > 0 ? `Ran ${counted(ran.length, "stage")}:` : "Nothing ran.",
      ...ranLines(ran, builtIn),
      ...(unfinished.length > 0 ? wrapped(`${unfinished.join(" ")} Any earlier results of these remain.`) : []),
      ...wrapped(rest.filter(Boolean).join(" ")),
    ],
  };
}
