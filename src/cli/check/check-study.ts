import { listYears } from "../../ecology/years.ts";
import type { Origin } from "../../engine/origin.ts";
import type { Study } from "../../engine/study/load.ts";
import { describe } from "../../tables/problems.ts";
import { settingsOf } from "../stage-code.ts";
import { coloniesIn, coverageOf, missingYears, misspeltColonies } from "./across-tables.ts";
import { type Finding, type Reading, readAll } from "./read-all.ts";

export interface CheckedFile {
  file: string;
  stage: string;
  state: "refused" | "read" | "unchecked" | "absent";
  summary: string;
  years: string;
  origin?: Origin;
}

export interface Checked {
  files: CheckedFile[];
  /** The errors come last, where a terminal leaves them in view. */
  findings: Finding[];
  errors: number;
  warnings: number;
}

const isError = ({ severity }: Finding): boolean => severity !== "warning";

function stateOf({ result, findings }: Reading): CheckedFile["state"] {
  if (findings.some(isError)) return "refused";
  if (result) return "read";
  return findings.length > 0 ? "unchecked" : "absent";
}

export async function checkStudy(study: Study): Promise<Checked> {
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
    ...missingYears(tables, !own.some(isError)),
  ];
  // Two stages may read one file.
  const findings = [...new Map(all.map((finding) => [describe(finding.file, finding), finding])).values()].sort(
    (a, b) => Number(isError(a)) - Number(isError(b)),
  );
  const files = readings.map((reading) => {
    const { file, stage, result } = reading;
    const years = listYears(tables.find((table) => table.file === file)?.years ?? []);
    return { file, stage, state: stateOf(reading), summary: result?.summary ?? "", years, origin: result?.origin };
  });
  const errors = findings.filter(isError).length;
  return { files, findings, errors, warnings: findings.length - errors };
}
