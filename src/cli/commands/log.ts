import { checkLog } from "../../audit/check-log.ts";
import { printFaults } from "../audit/faults.ts";
import { logLines } from "../audit/log-lines.ts";
import { type CommonOptions, studyFolder } from "../open-study.ts";
import { exitStatus, print } from "../terminal.ts";

export function log(options: CommonOptions & { last?: number }): void {
  const checked = checkLog(studyFolder(options).root);
  const { faults, records, elsewhere } = checked;
  const result = { intact: faults.length === 0, faults, records: records.slice(-(options.last ?? 0)), elsewhere };
  print(options, result, () => logLines(checked, options.last ?? 20));
  printFaults(faults);
  if (!result.intact) process.exitCode = exitStatus.failed;
}
