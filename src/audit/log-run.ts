import { messageOf } from "../engine/errors.ts";
import type { StageReport } from "../engine/stage-report.ts";
import type { Study } from "../engine/study/load.ts";
import { appendRecord, type LoggedStage, occasionNow, withReleases } from "./log.ts";
import { startMadeHere } from "./pins.ts";

/** An upgrade can give every stage dozens. */
const MOST_REASONS = 8;

function logged(report: StageReport): LoggedStage {
  const { name, outcome } = report;
  if (outcome === "failed") return { name, outcome, reasons: [report.error] };
  if (outcome === "skipped")
    return {
      name,
      outcome,
      reasons: report.interrupted ? ["the run was interrupted"] : report.blockedBy.map((it) => `it needs ${it}`),
    };
  const rest = report.reasons.length > MOST_REASONS ? [`and ${report.reasons.length - MOST_REASONS} more`] : [];
  return { name, outcome, key: report.key, reasons: [...report.reasons.slice(0, MOST_REASONS), ...rest] };
}

/** The command as it was typed, without the study's place on this machine. */
function commandLine(): string[] {
  const given = process.argv.slice(2);
  return given.filter((word, i) => !/^(-C|--study)/.test(word) && !/^(-C|--study)$/.test(given[i - 1] ?? ""));
}

/** The results stand even if this fails, so that is a warning. */
export async function logRun(
  { folder, code }: Study,
  reports: readonly StageReport[],
  warn: (message: string) => void = console.warn,
): Promise<void> {
  const stages = reports.map(logged).filter(({ outcome, reasons }) => outcome !== "cached" || reasons.length > 0);
  const event = { type: "run" as const, arguments: commandLine(), stages, unchanged: reports.length - stages.length };
  try {
    const occasion = occasionNow(folder.root, code.version);
    await withReleases(folder.root, () => {
      startMadeHere(folder.root);
      appendRecord(folder.root, { ...occasion, ...event });
    });
  } catch (error) {
    warn(`This run is not in the log: ${messageOf(error)}`);
  }
}
