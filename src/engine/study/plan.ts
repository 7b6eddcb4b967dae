import { locate } from "../code/bundle.ts";
import { evaluateWithScope, type Scope } from "../code/evaluate.ts";
import { lostValuesFinder } from "../code/module-state.ts";
import type { Install } from "../code/record.ts";
import type { StudyCode } from "../code/study-code.ts";
import { encode } from "../encoding.ts";
import { InputError, messageOf } from "../errors.ts";
import { Scripts } from "../scripts/track.ts";
import { Step } from "../stage.ts";
import { stepError } from "./config-errors.ts";
import type { StudyDefinition } from "./definition.ts";
import { ignoredSettings } from "./ignored-settings.ts";
import type { Plan, PlannedStage, TrackedCode } from "./planned.ts";
import { hintForR } from "./r-habits.ts";
import { resourcesOf, settingsOf } from "./settings.ts";
import { type ModuleExports, trackCode } from "./tracked-code.ts";
import { nameOf, wiresOf } from "./wiring.ts";

const EXPORT_IT = "Export it from a module of its own, and import that in the config.";

/** Runs the config and checks all of it. Nothing is written. */
export async function planStudy(code: StudyCode, install: Install): Promise<Plan> {
  const [bundle, library] = await Promise.all([code.config(), install.library()]);
  const builtIns = { library, builtInCode: install.builtInCode() };
  const placeOf = (at: unknown): string => locate((at as Error | undefined)?.stack, [bundle]) ?? code.folder.configName;
  const fail = (at: unknown, message: string): never => {
    throw new InputError(`${placeOf(at)}: ${message}`);
  };
  /** Does something with a step, pointing any error at its place in the config. */
  const withStep = <T>(step: Step, action: () => T): T => {
    let stage = "";
    try {
      stage = `Stage ${nameOf(step)}: `;
      return action();
    } catch (error) {
      throw stepError(error, step, stage, { bundle, library: builtIns.library, config: exported.config });
    }
  };

  let exported: { config?: unknown; modules?: ModuleExports[] } = {};
  let scope!: Scope;
  try {
    ({ exports: exported, scope } = evaluateWithScope(bundle.text, builtIns.library));
  } catch (error) {
    fail(error, `${messageOf(error)}. ${hintForR(messageOf(error)) ?? "Correct the code and run again."}`);
  }
  const study = isStudy(exported.config) ? exported.config : fail(undefined, NOT_A_STUDY);

  const checked = new Map<Step, { wires: ReturnType<typeof wiresOf>; settings: unknown }>();
  const functions = new Set<object>();
  const scripts = new Scripts(code);
  const check = (step: Step): void => {
    if (checked.has(step)) return;
    const wires = withStep(step, () => wiresOf(step));
    for (const wire of wires) if ("from" in wire) check(wire.from);
    const settings = withStep(step, () =>
      step.stage.definition.runsScript ? scripts.declare(settingsOf(step)) : settingsOf(step),
    );
    withStep(step, () => encode(settings, (found) => functions.add(found) && ""));
    functions.add(step.stage);
    checked.set(step, { wires, settings });
  };
  for (const step of [...study.stages, ...(study.onRequest ?? [])]) check(step);
  const [exports, scriptCode] = await Promise.all([
    trackCode(functions, exported.modules!, builtIns, code),
    scripts.track(),
  ]);
  const tracked = new Map([...exports, ...scriptCode]);
  const lostValuesIn = lostValuesFinder(bundle, scope, builtIns.library);
  const lostValues = new Map(
    [...exports.values()].map((it) => [it, "text" in it.source ? lostValuesIn(it.source) : []]),
  );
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
      const { inputs, despiteFailures } = step.stage.definition;
      const stage: PlannedStage = {
        name,
        seed: `${study.seed}/${name}`,
        branching: "split" in step.stage.definition,
        inputs: wires.map((wire) => ("from" in wire ? { ...wire, from: planned.get(wire.from)! } : wire)),
        supplied: Object.fromEntries(
          Object.entries(inputs).flatMap(([slot, { supplier }]) => (supplier ? [[slot, supplier]] : [])),
        ),
        dispensable: Object.keys(inputs).filter((slot) => despiteFailures && inputs[slot]!.optional),
        code: track(step.stage, "it"),
        settingsCode,
        resources: resourcesOf(step),
        settings: encode(settings, (found, path) => {
          settingsCode[path] = track(found, `the function in setting ${path}`);
          return settingsCode[path].id;
        }),
      };
      const warnings = new Set([
        ...ignoredSettings(step).map((warning) => `${placeOf(step.site)}: ${warning}`),
        ...[stage.code, ...Object.values(settingsCode)].flatMap((it) => lostValues.get(it) ?? []),
      ]);
      planned.set(step, warnings.size > 0 ? { ...stage, warnings: [...warnings] } : stage);
    });
  }
  return { stages: [...planned.values()], defaultTargets: study.stages.map((step) => planned.get(step)!) };
}

const NOT_A_STUDY =
  "The default export must be defineStudy({ seed, stages }), with a whole number as the seed and a list of stages, " +
  "each called with its inputs. Its only other field is onRequest, a second such list.";

function isStudy(config: unknown): config is StudyDefinition {
  const { seed, stages, onRequest = [], ...unknown } = (config ?? {}) as Record<string, unknown>;
  const listsSteps = (list: unknown): boolean => Array.isArray(list) && list.every((step) => step instanceof Step);
  return Number.isSafeInteger(seed) && listsSteps(stages) && listsSteps(onRequest) && !Object.keys(unknown).length;
}
