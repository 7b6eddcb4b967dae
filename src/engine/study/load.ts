import { evaluateBundle, locate } from "../code/evaluate.ts";
import type { Install } from "../code/record.ts";
import { StudyCode } from "../code/study-code.ts";
import { type Encoded, encode } from "../encoding.ts";
import { InputError, messageOf, suggestion } from "../errors.ts";
import { Step } from "../stage.ts";
import type { StudyDefinition } from "./definition.ts";
import type { StudyFolder } from "./folder.ts";
import { RawData } from "./raw-data.ts";
import { settingsOf } from "./settings.ts";
import { type ModuleExports, type TrackedCode, trackCode } from "./tracked-code.ts";
import { nameOf, wiresOf } from "./wiring.ts";

export type PlannedInput = { slot: string; key?: string } & (
  | { from: PlannedStage }
  | { file: string; optional: boolean }
);

/** A stage of a study, checked and ready to fingerprint. */
export interface PlannedStage {
  name: string;
  seed: string;
  branching: boolean;
  inputs: PlannedInput[];
  settings: Encoded;
  code: TrackedCode;
  /** Functions among the settings, by the path of the setting. */
  settingsCode: Record<string, TrackedCode>;
}

export interface Study {
  folder: StudyFolder;
  code: StudyCode;
  /** Each file is read when it is first needed, and never again: load the study anew to see an edit. */
  readonly rawData: RawData;
  /** Each stage comes after those that it depends on. */
  stages: PlannedStage[];
  defaultTargets: PlannedStage[];
}

const EXPORT_IT = "Export it from a module of its own, and import that in the config.";

/** Runs the config and checks all of it. Nothing is written. */
export async function loadStudy(folder: StudyFolder, install: Install): Promise<Study> {
  const code = new StudyCode(folder, install.version);
  const bundle = await code.config();
  const fail = (at: unknown, message: string): never => {
    throw new InputError(`${locate((at as Error | undefined)?.stack, [bundle]) ?? folder.configName}: ${message}`);
  };
  /** Does something with a step, pointing any error at its place in the config. */
  const withStep = <T>(step: Step, action: () => T): T => {
    let stage = "";
    try {
      stage = `Stage ${nameOf(step)}: `;
      return action();
    } catch (error) {
      return fail(step.site, stage + messageOf(error));
    }
  };

  let exported: { config?: unknown; modules?: ModuleExports[] } = {};
  try {
    exported = evaluateBundle(bundle.text, install.library);
  } catch (error) {
    fail(error, `${messageOf(error)}. Correct the code and run again.`);
  }
  const study = isStudy(exported.config) ? exported.config : fail(undefined, NOT_A_STUDY);

  const checked = new Map<Step, { wires: ReturnType<typeof wiresOf>; settings: unknown }>();
  const functions = new Set<object>();
  const check = (step: Step): void => {
    if (checked.has(step)) return;
    const wires = withStep(step, () => wiresOf(step));
    for (const wire of wires) if ("from" in wire) check(wire.from);
    const settings = withStep(step, () => settingsOf(step));
    withStep(step, () => encode(settings, (found) => functions.add(found) && ""));
    functions.add(step.stage);
    checked.set(step, { wires, settings });
  };
  for (const step of [...study.stages, ...(study.onRequest ?? [])]) check(step);
  const tracked = await trackCode(functions, exported.modules!, { install, code });
  const track = (found: object, what: string): TrackedCode => {
    const known = tracked.get(found);
    if (known) return known;
    throw new InputError(`${what} is written inline, so what it captures cannot be tracked. ${EXPORT_IT}`);
  };

  const planned = new Map<Step, PlannedStage>();
  const names = new Set<string>();
  for (const [step, { wires, settings }] of checked) {
    withStep(step, () => {
      const name = nameOf(step);
      if (names.has(name)) throw new InputError('two stages have this name. Give one a third argument: { name: "…" }.');
      names.add(name);
      const settingsCode: Record<string, TrackedCode> = {};
      planned.set(step, {
        name,
        seed: `${study.seed}/${name}`,
        branching: "split" in step.stage.definition,
        inputs: wires.map((wire) => ("from" in wire ? { ...wire, from: planned.get(wire.from)! } : wire)),
        code: track(step.stage, "it"),
        settingsCode,
        settings: encode(settings, (found, path) => {
          settingsCode[path] = track(found, `the function in setting ${path}`);
          return settingsCode[path].id;
        }),
      });
    });
  }
  let rawData: RawData | undefined;
  return {
    folder,
    code,
    get rawData() {
      rawData ??= new RawData(folder.root);
      return rawData;
    },
    stages: [...planned.values()],
    defaultTargets: study.stages.map((step) => planned.get(step)!),
  };
}

const NOT_A_STUDY =
  "The default export must be defineStudy({ seed, stages }), with a whole number as the seed and a list of stages, " +
  "each called with its inputs. Its only other field is onRequest, a second such list.";

function isStudy(config: unknown): config is StudyDefinition {
  const { seed, stages, onRequest = [], ...unknown } = (config ?? {}) as Record<string, unknown>;
  const listsSteps = (list: unknown): boolean => Array.isArray(list) && list.every((step) => step instanceof Step);
  return Number.isSafeInteger(seed) && listsSteps(stages) && listsSteps(onRequest) && !Object.keys(unknown).length;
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
  const needed = new Set(named.length > 0 ? named : study.defaultTargets);
  for (const stage of needed) for (const input of stage.inputs) if ("from" in input) needed.add(input.from);
  return study.stages.filter((stage) => needed.has(stage));
}
