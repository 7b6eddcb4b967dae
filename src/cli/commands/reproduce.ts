import { type ReproduceOptions, reproduceStudy } from "../../audit/reproduction/reproduce.ts";
import type { ComparedCell } from "../../ecology/reproduction/compare.ts";
import { hostFor } from "../audit/host.ts";
import { countsJson, verdictLines } from "../audit/reproduce-lines.ts";
import type { CommonOptions } from "../open-study.ts";
import { exitStatusOf } from "../run-study.ts";
import { exitStatus, print } from "../terminal.ts";

export async function reproduce(options: CommonOptions & ReproduceOptions & { jobs?: number }): Promise<void> {
  const result = await reproduceStudy<ComparedCell>(options, hostFor(options, { quiet: false }));
  const { passed, baselineUpdated, compared, stages } = result;
  const counts = compared && { ...countsJson(compared.cells), failures: compared.failures };
  print(options, { passed, baselineUpdated, ...counts, stages }, () => verdictLines(result, options));
  if (!passed) process.exitCode = compared ? exitStatus.failed : exitStatusOf(stages);
}
