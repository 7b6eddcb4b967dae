import { InputError } from "./errors.ts";
import { contextOf, type GivenInput } from "./execute/context.ts";
import { runDirectly } from "./execute/run-directly.ts";
import { type Origin, origins } from "./origin.ts";
import { type RawFile, type ResultFile, rawFile, type Slots, type Stage, type StageResult, Step } from "./stage.ts";
import { ignoredSettings } from "./study/ignored-settings.ts";
import { settingsOf } from "./study/settings.ts";

export interface Analysis<T> extends StageResult<T> {
  files: Record<string, string | Uint8Array>;
  origin: Origin;
  warnings: string[];
}

/** An earlier analysis, or a value of your own. Without an origin it is taken as observed. */
type Given<T> = { value: T; origin?: Origin };
type GivenFor<Wire, Value> = Wire extends string | ResultFile
  ? Pick<RawFile, "path" | "bytes"> & { origin?: Origin }
  : Wire extends Step<infer T>
    ? Given<T>
    : Wire extends readonly (infer Entry)[]
      ? GivenFor<Entry, Value>[]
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
  const take = (from: Given<unknown>, slot: string, key?: string): GivenInput => {
    const isFile = definition.inputs[slot]!.kind === rawFile.kind;
    if (Object(from) !== from || !(isFile || "value" in from)) {
      const form = isFile ? "{ path, bytes }" : "an earlier analysis, or as { value }";
      throw new InputError(`Give the input "${slot}" as ${form}.`);
    }
    const origin = from.origin ?? "observed";
    // One that is misspelt would otherwise count as observed.
    if (!origins.includes(origin))
      throw new InputError(`The input "${slot}" has the origin "${origin}". Use one of: ${origins.join(", ")}.`);
    return { slot, key, origin, value: isFile ? { ...from, standIn: false } : from.value };
  };
  const inputs = Object.entries(definition.inputs).flatMap(([name, slot]) => {
    const from = (given as Record<string, Given<unknown> | undefined>)[name];
    if (slot.supplier || (!from && slot.optional)) return [];
    if (!from) throw new InputError(`The stage needs the input "${name}".`);
    if (slot.listed)
      return Object.values<Given<unknown>>(from as never)
        .filter(Boolean)
        .map((entry, i) => take(entry, name, String(i)));
    if (!slot.keyed) return take(from, name);
    const entries = Object.entries<Given<unknown>>(from as never).sort(([a], [b]) => (a < b ? -1 : 1));
    return entries.map(([key, entry]) => take(entry, name, key));
  });

  const step = new Step(stage, {}, settings ?? {}, {});
  const warnings = ignoredSettings(step);
  const context = contextOf(definition.inputs, inputs, {
    settings: settingsOf(step),
    seed,
    warn: (message) => warnings.push(message),
  });
  const result = (await runDirectly(definition, context)) as StageResult<T>;
  return { ...result, files: result.files ?? {}, origin: result.origin ?? context.origin, warnings };
}
