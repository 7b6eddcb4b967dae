import { InputError } from "./errors.ts";
import { runDirectly } from "./execute/run-directly.ts";
import { combineOrigins, type Origin } from "./origin.ts";
import { type RawFile, rawFile, type Slots, type Stage, type StageContext, type StageResult, Step } from "./stage.ts";
import { settingsOf } from "./study/settings.ts";

export interface Analysis<T> extends StageResult<T> {
  files: Record<string, string | Uint8Array>;
  origin: Origin;
  warnings: string[];
}

/** An earlier analysis, or a value of your own. Without an origin it is taken as observed. */
type Given<T> = { value: T; origin?: Origin };
type GivenFor<Wire, Value> = Wire extends string
  ? Pick<RawFile, "path" | "bytes"> & { origin?: Origin }
  : Wire extends Step<infer T>
    ? Given<T>
    : Wire extends Record<string, Step<infer T>>
      ? Record<string, Given<T>>
      : Value;
type Wiring<I extends Slots> = Parameters<Stage<I, never, never>>[0];
type GivenInputs<I extends Slots> = { [K in keyof Wiring<I>]: GivenFor<Wiring<I>[K], undefined> };

/**
 * Runs one stage in this process, with no study and no store. Inputs are given as in a config, but as earlier
 * analyses, so that an origin carries through. A file is `{ path, bytes }`.
 */
export async function analyse<I extends Slots, S, T>(
  stage: Stage<I, S, T>,
  given: NoInfer<GivenInputs<I>>,
  settings?: NoInfer<S>,
  { seed = "1" } = {},
): Promise<Analysis<T>> {
  const { definition } = stage;
  const stray = Object.keys(given).find((name) => !(name in definition.inputs));
  if (stray)
    throw new InputError(`The stage has no input "${stray}". It takes: ${Object.keys(definition.inputs).join(", ")}.`);
  const inputs: Record<string, unknown> = {};
  const origins: { slot: string; key?: string; origin: Origin }[] = [];
  const take = (from: Given<unknown>, slot: string, key?: string): unknown => {
    origins.push({ slot, key, origin: from.origin ?? "observed" });
    if (definition.inputs[slot]!.kind === rawFile.kind) return { ...from, standIn: false };
    if ("value" in from) return from.value;
    throw new InputError(`Give the input "${slot}" as an earlier analysis, or as { value }.`);
  };
  for (const [name, slot] of Object.entries(definition.inputs)) {
    const from = (given as Record<string, Given<unknown> | undefined>)[name];
    if (slot.supplier) inputs[name] = null;
    else if (!from && !slot.optional) throw new InputError(`The stage needs the input "${name}".`);
    else if (slot.keyed) {
      const entries = Object.entries<Given<unknown>>((from ?? {}) as never).sort(([a], [b]) => (a < b ? -1 : 1));
      inputs[name] = Object.fromEntries(entries.map(([key, entry]) => [key, take(entry, name, key)]));
    } else if (from) inputs[name] = take(from, name);
  }

  const warnings: string[] = [];
  const originAmong = (among: typeof origins): Origin => combineOrigins(among.map(({ origin }) => origin));
  const context: StageContext<Slots, unknown> = {
    inputs,
    settings: settingsOf(new Step(stage, {}, settings ?? {}, {})),
    seed,
    origin: originAmong(origins),
    originOf: (input, key) => originAmong(origins.filter((it) => it.slot === input && (key ?? it.key) === it.key)),
    warn: (message) => warnings.push(message),
  };
  const result = (await runDirectly(definition, context)) as StageResult<T>;
  return { ...result, files: result.files ?? {}, origin: result.origin ?? context.origin, warnings };
}
