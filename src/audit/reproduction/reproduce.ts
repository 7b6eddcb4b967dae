// Runs a study's comparison with its papers, and holds the result to the baseline.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { decode } from "../../engine/encoding.ts";
import { errorCode, InputError, messageOf } from "../../engine/errors.ts";
import type { StageReport } from "../../engine/stage-report.ts";
import { writeAtomically } from "../../engine/store/files.ts";
import { Store } from "../../engine/store/store.ts";
import type { Study } from "../../engine/study/load.ts";
import type { Host } from "../host.ts";
import { logRun } from "../log-run.ts";
import { baselineText, readBaseline } from "./baseline-file.ts";
import { baselineOf, type Failure, failuresOf, type JudgedCell } from "./drift.ts";
import { casesOf, junitXml, type TestCase } from "./junit.ts";
import { BASELINE_NAME, REPRODUCTION_STAGE } from "./names.ts";

export interface ReproduceOptions {
  updateBaseline?: boolean;
  junit?: string;
}

export interface Reproduced<Cell> {
  passed: boolean;
  baselineUpdated: boolean;
  stages: StageReport[];
  /** Absent if a stage failed. */
  compared?: { cells: Cell[]; failures: Failure[]; hasBaseline: boolean; page: string };
}

const HOW_TO_ADD =
  'docs/reproduction.md shows how to add one, and a study made by "demersus init DIR" has one to copy.';

/** `Cell` is the whole type of the cells that the comparison gives. */
export async function reproduceStudy<Cell extends JudgedCell>(
  options: ReproduceOptions,
  host: Host,
): Promise<Reproduced<Cell>> {
  const study = await host.open();
  const { root, configName, artifacts } = study.folder;
  if (!study.stages.some(({ name }) => name === REPRODUCTION_STAGE)) {
    throw new InputError(
      `${configName} has no stage "${REPRODUCTION_STAGE}", so there is nothing to compare. ${HOW_TO_ADD}`,
    );
  }
  const stored = options.updateBaseline ? undefined : await readBaseline(root, host.warn);
  const stages = await host.run(study, [REPRODUCTION_STAGE]);
  await logRun(study, stages, host.warn);
  const cells = cellsIn<Cell>(study, stages);
  if (cells === undefined) {
    // A CI system must not find the XML of an earlier run, which may have passed.
    if (options.junit !== undefined) writeJunit(options.junit, stages.flatMap(failedCase));
    return { passed: false, baselineUpdated: false, stages };
  }

  const fresh = baselineOf(cells);
  const failures = failuresOf(cells, options.updateBaseline ? fresh : (stored ?? []));
  const passed = failures.length === 0;
  // A baseline taken while cells fail would pass off their cause as accepted.
  const baselineUpdated = passed && options.updateBaseline === true;
  if (baselineUpdated) write(join(root, BASELINE_NAME), baselineText(fresh));
  if (options.junit !== undefined) writeJunit(options.junit, casesOf(cells, failures));
  const page = relative(process.cwd(), join(artifacts, REPRODUCTION_STAGE, "index.html"));
  return { passed, baselineUpdated, stages, compared: { cells, failures, hasBaseline: stored !== undefined, page } };
}

/** From the store, since the copies under `artifacts/` may have been edited. Undefined if the stage did not finish. */
function cellsIn<Cell>(study: Study, reports: readonly StageReport[]): Cell[] | undefined {
  const report = reports.find(({ name }) => name === REPRODUCTION_STAGE)!;
  if (!("key" in report)) return undefined;
  const store = new Store(study.folder.store);
  const record = store.find(report.key);
  if (typeof record === "string") throw new Error("The comparison was lost from the store during the run. Run again.");
  const text = store.get(record.value.digest).toString();
  const value = decode(text, { blob: (digest) => store.get(digest), code: () => undefined });
  const { papers, cells } = (value ?? {}) as { papers?: unknown; cells?: Cell[] };
  if (Array.isArray(papers) && Array.isArray(cells)) return cells;
  throw new InputError(`The stage "${REPRODUCTION_STAGE}" is not the built-in comparison. ${HOW_TO_ADD}`);
}

function failedCase(report: StageReport): TestCase[] {
  if (report.outcome !== "failed") return [];
  return [{ suite: "stages", group: "stages", name: report.name, outcome: { type: "error", message: report.error } }];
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
