import type { Install } from "../code/record.ts";
import { StudyCode } from "../code/study-code.ts";
import { InputError, suggestion } from "../errors.ts";
import type { StudyFolder } from "./folder.ts";
import { type Plan, type PlannedStage, withAncestors } from "./planned.ts";
import { RawData } from "./raw-data.ts";
import { outline, type Suppliers } from "./suppliers.ts";

export type { Plan, PlannedInput, PlannedStage } from "./planned.ts";

export interface Study extends Plan {
  folder: StudyFolder;
  code: StudyCode;
  suppliers: Suppliers;
  /** Each file is read when it is first needed, and never again: load the study anew to see an edit. */
  readonly rawData: RawData;
}

/** Nothing is written. */
export async function loadStudy(folder: StudyFolder, install: Install, suppliers: Suppliers = {}): Promise<Study> {
  const code = new StudyCode(folder, install);
  const plan = await code.plan(async () => (await import("./plan.ts")).planStudy(code, install));
  // Only the built-in readers limit a file's size.
  const ownFiles = (): string[] =>
    plan.stages.flatMap(({ code, settingsCode, inputs }) =>
      "builtIn" in code.source && !settingsCode.script ? [] : inputs.flatMap((it) => ("file" in it ? it.file : [])),
    );
  let rawData: RawData | undefined;
  return {
    ...plan,
    folder,
    code,
    suppliers: { outline, ...suppliers },
    get rawData() {
      rawData ??= new RawData(folder.root, ownFiles());
      return rawData;
    },
  };
}

/** The named stages, or the default ones, with all that they depend on, in the study's order. */
export function selectStages(study: Study, names: readonly string[]): PlannedStage[] {
  const named = names.map((name) => {
    const stage = study.stages.find((candidate) => candidate.name === name);
    if (stage) return stage;
    const known = study.stages.map((candidate) => candidate.name);
    throw new InputError(
      `The study has no stage "${name}".${suggestion(name, known) || ' "demersus graph" lists them.'}`,
    );
  });
  const needed = new Set(withAncestors(named.length > 0 ? named : study.defaultTargets));
  return study.stages.filter((stage) => needed.has(stage));
}
