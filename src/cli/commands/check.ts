import { checkLines } from "../check/check-lines.ts";
import { checkStudy } from "../check/check-study.ts";
import { type CommonOptions, openStudy } from "../open-study.ts";
import { exitStatus, print } from "../terminal.ts";

export async function check(options: CommonOptions): Promise<void> {
  const checked = await checkStudy(await openStudy(options));
  const { files, findings, errors, warnings } = checked;
  const problems = findings.map(({ severity, file, line, column, repeats, message }) => ({
    severity,
    file,
    line,
    column: column?.number,
    header: column?.name,
    message,
    repeats,
  }));
  print(options, { files, problems, errors, warnings }, () => checkLines(checked));
  if (errors > 0)
    process.exitCode = exitStatus[findings.some(({ severity }) => severity === "error") ? "badInput" : "failed"];
}
