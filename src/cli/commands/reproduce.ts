import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { logRun } from "../../audit/log-run.ts";
import type { Reproduction } from "../../ecology/reproduction/compare.ts";
import { baselineOf, type Failure, failuresOf } from "../../ecology/reproduction/drift.ts";
import { decode } from "../../engine/encoding.ts";
import { errorCode, InputError, messageOf } from "../../engine/errors.ts";
import type { StageReport } from "../../engine/scheduler.ts";
import { writeAtomically } from "../../engine/store/files.ts";
import { Store } from "../../engine/store/store.ts";
import type { Study } from "../../engine/study/load.ts";
import { type CommonOptions, openStudy } from "../open-study.ts";
import { baselineText, readBaseline } from "../reproduction/baseline-file.ts";
import { casesOf, junitXml, type TestCase } from "../reproduction/junit.ts";
import { BASELINE_NAME, REPRODUCTION_STAGE } from "../reproduction/names.ts";
import { countsJson, countsTable, errataLines, failureLines } from "../reproduction/verdict.ts";
import { exitStatusOf, runStudy } from "../run-study.ts";
import { exitStatus, paint, printJson, printResult, printWarning } from "../terminal.ts";

export interface ReproduceOptions extends CommonOptions {
  jobs?: number;
  updateBaseline?: boolean;
  junit?: string;
}

const HOW_TO_ADD =
  'docs/reproduction.md shows how to add one, and a study made by "demersus init DIR" has one to copy.';

export async function reproduce(options: ReproduceOptions): Promise<void> {
  const study = await openStudy(options);
  const { root, configName } = study.folder;
  if (!study.stages.some(({ name }) => name === REPRODUCTION_STAGE)) {
    throw new InputError(
      `${configName} has no stage "${REPRODUCTION_STAGE}", so there is nothing to compare. ${HOW_TO_ADD}`,
    );
  }
  const warn = printWarning;
  const stored = options.updateBaseline ? undefined : await readBaseline(root, warn);

  const reports = await runStudy(study, [REPRODUCTION_STAGE], options);
  await logRun(study, reports);
  const comparison = comparisonIn(study, reports);
  if (comparison === undefined) return reportUnfinished(reports, options);

  const { cells } = comparison;
  const fresh = baselineOf(cells);
  const failures = failuresOf(cells, options.updateBaseline ? fresh : (stored ?? []));
  const passed = failures.length === 0;
  // A baseline taken while cells fail would pass off their cause as accepted.
  const baselineUpdated = passed && options.updateBaseline === true;
  if (baselineUpdated) write(join(root, BASELINE_NAME), baselineText(fresh));
  if (options.junit !== undefined) writeJunit(options.junit, casesOf(cells, failures));
  if (!passed) process.exitCode = exitStatus.failed;

  if (options.json) return printJson({ passed, baselineUpdated, ...countsJson(cells), failures, stages: reports });
  const page = relative(process.cwd(), join(study.folder.artifacts, REPRODUCTION_STAGE, "index.html"));
  const verdict = paint(process.stdout, passed ? "green" : "red", passed ? "Passed." : "Failed.");
  const lines = [...countsTable(cells), "", ...errataLines(cells), ...failureLines(failures), ""];
  const closing = `${verdict} ${nextStep(failures, options, stored !== undefined)}`;
  printResult([...lines, closing, `Open ${page}`].join("\n").replace(/\n{3,}/g, "\n\n"));
}

function nextStep(failures: readonly Failure[], { updateBaseline }: ReproduceOptions, hasBaseline: boolean): string {
  const accept = '"demersus reproduce --update-baseline"';
  if (failures.some(({ kind }) => kind === "comparison")) {
    const kept = updateBaseline ? `${BASELINE_NAME} is left as it was. ` : "";
    return `${kept}Undo the change to the papers' data or settings, or record under "known" why these disagree.`;
  }
  if (updateBaseline) return `Wrote ${BASELINE_NAME}: commit it.`;
  if (failures.length === 0) return "All that should reproduce does, and nothing has drifted.";
  return hasBaseline
    ? `If the change is meant, accept it with ${accept}.`
    : `There is no ${BASELINE_NAME}: ${accept} writes it.`;
}

/** From the store, since the copies under `artifacts/` may have been edited. Undefined if the stage did not finish. */
function comparisonIn(study: Study, reports: readonly StageReport[]): Reproduction | undefined {
  const report = reports.find(({ name }) => name === REPRODUCTION_STAGE)!;
  if (!("key" in report)) return undefined;
  const store = new Store(study.folder.store);
  const record = store.find(report.key);
  if (typeof record === "string") throw new Error("The comparison was lost from the store during the run. Run again.");
  const text = store.get(record.value.digest).toString();
  const value = decode(text, { blob: (digest) => store.get(digest), code: () => undefined }) as Reproduction | null;
  if (Array.isArray(value?.papers) && Array.isArray(value.cells)) return value;
  throw new InputError(`The stage "${REPRODUCTION_STAGE}" is not the built-in comparison. ${HOW_TO_ADD}`);
}

/** A CI system must not find the XML of an earlier run, which may have passed. */
function reportUnfinished(reports: readonly StageReport[], options: ReproduceOptions): void {
  const failed = reports.filter((report) => report.outcome === "failed");
  const cases = failed.map(
    ({ name, error }): TestCase => ({
      suite: "stages",
      group: "stages",
      name,
      outcome: { type: "error", message: error },
    }),
  );
  if (options.junit !== undefined) writeJunit(options.junit, cases);
  if (options.json) printJson({ passed: false, baselineUpdated: false, stages: reports });
  else printResult(`Nothing was compared, since these stages failed: ${failed.map(({ name }) => name).join(", ")}.`);
  process.exitCode = exitStatusOf(reports);
}

function refusing(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new InputError(
      `${path} cannot be written (${errorCode(error) ?? messageOf(error)}). Check the path and its permissions.`,
    );
  }
}

const write = (path: string, content: string): void =>
  refusing(path, () => writeAtomically(path, content, dirname(path)));

/** Not by a rename, since CI scripts may name a pipe or a link. */
function writeJunit(path: string, cases: readonly TestCase[]): void {
  refusing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, junitXml(cases));
  });
}
