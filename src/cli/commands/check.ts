import { listYears } from "../../ecology/years.ts";
import { describe } from "../../tables/problems.ts";
import { coloniesIn, coverageOf, missingYears, misspeltColonies } from "../check/across-tables.ts";
import { type Finding, readAll } from "../check/read-all.ts";
import { type CommonOptions, openStudy } from "../open-study.ts";
import { settingsOf } from "../stage-code.ts";
import { exitStatus, paint, printable, printJson, printResult } from "../terminal.ts";

export async function check(options: CommonOptions): Promise<void> {
  const study = await openStudy(options);
  const readings = await readAll(study);
  const tables = readings.flatMap(coverageOf);
  const own = readings.flatMap((reading) => reading.findings);
  const known = study.stages.flatMap((stage) => coloniesIn(settingsOf(stage)));
  // A reader may have queried the same name already, with its line.
  const queried = ({ file, message }: Finding): string => `${file.split(",")[0]} ${/^"[^"]*"/.exec(message)?.[0]}`;
  const alreadySaid = (finding: Finding): boolean => own.some((it) => queried(it) === queried(finding));
  const all = [
    ...own,
    ...misspeltColonies(tables, known).filter((finding) => !alreadySaid(finding)),
    ...missingYears(
      tables,
      own.every(({ severity }) => severity === "warning"),
    ),
  ];
  // Two stages may read one file.
  const findings = [...new Map(all.map((finding) => [describe(finding.file, finding), finding])).values()].sort(
    (a, b) => Number(a.severity !== "warning") - Number(b.severity !== "warning"),
  );
  const errors = findings.filter(({ severity }) => severity !== "warning").length;

  const files = readings.map(({ file, stage, result, findings: found }) => {
    const state = found.some(({ severity }) => severity !== "warning")
      ? "refused"
      : result
        ? "read"
        : found.length > 0
          ? "unchecked"
          : "absent";
    const years = listYears(tables.find((table) => table.file === file)?.years ?? []);
    return { file, stage, state, summary: result?.summary ?? "", years, origin: result?.origin };
  });
  if (options.json) {
    const problems = findings.map(({ severity, file, line, column, repeats, message }) => ({
      severity,
      file,
      line,
      column: column?.number,
      header: column?.name,
      message,
      repeats,
    }));
    printJson({ files, problems, errors, warnings: findings.length - errors });
  } else {
    const width = Math.max(...files.map(({ file }) => file.length));
    const counted = (count: number, noun: string): string => `${count || "no"} ${noun}${count === 1 ? "" : "s"}`;
    const lines = [
      ...files.map(({ file, state, summary, years, origin }) => {
        const detail = [summary, years, origin === "simulated" ? origin : ""].filter(Boolean).join("; ");
        return `${paint(process.stdout, state === "refused" ? "red" : state === "read" ? "green" : "dim", state.padEnd(9))} ${printable(`${file.padEnd(width)}  ${detail}`)}`.trimEnd();
      }),
      "",
      ...findings.map((finding) => {
        const label =
          finding.severity === "warning"
            ? paint(process.stdout, "yellow", "warning:")
            : paint(process.stdout, "red", "error:");
        return `${label} ${printable(describe(finding.file, finding))}`;
      }),
      ...(findings.length > 0 ? [""] : []),
      `Checked ${counted(new Set(files.filter(({ state }) => state !== "absent").map(({ file }) => file)).size, "file")}: ${counted(errors, "error")}, ${counted(findings.length - errors, "warning")}.`,
    ];
    printResult(lines.join("\n"));
  }
  if (errors > 0)
    process.exitCode = exitStatus[findings.some(({ severity }) => severity === "error") ? "badInput" : "failed"];
}
