// What a config gives a stage that the stage will never see. These are warnings, and not errors, so that a config which
// has always run goes on running.
import type { z } from "zod";
import { joinPath } from "../encoding.ts";
import { suggestion } from "../errors.ts";
import type { Step } from "../stage.ts";
import type { SchemaParts } from "./settings.ts";

export function ignoredSettings({ stage, settings, options }: Step): string[] {
  const schema = stage.definition.settings;
  return [...(schema ? dropped(schema, settings, []) : []), ...strayOptions(options)];
}

/** `z.object` drops a key that it does not know, so a misspelt setting would leave the default in force. */
function dropped(schema: z.ZodType, given: unknown, path: readonly PropertyKey[]): string[] {
  if (typeof given !== "object" || given === null) return [];
  const { shape, catchall, items, element, valueType, innerType, in: before, options } = schema.def as SchemaParts;
  const reader = innerType ?? before ?? options?.find((choice) => choice.safeParse(given).success);
  if (reader) return dropped(reader, given, path);
  if (!(shape ?? items ?? element ?? valueType)) return [];
  return Object.entries(given).flatMap(([key, value]) => {
    const within = [...path, Array.isArray(given) ? Number(key) : key];
    const own = shape && Object.hasOwn(shape, key) ? shape[key] : catchall;
    const inner = own ?? items?.[Number(key)] ?? element ?? valueType;
    if (inner) return dropped(inner, value, within);
    if (!shape || value === undefined) return [];
    const known = Object.keys(shape);
    const advice = suggestion(key, known) || ` Remove it, or use one of: ${known.join(", ")}.`;
    return `The setting "${joinPath(within)}" is ignored, since the stage has none of that name.${advice}`;
  });
}

const OPTIONS = ["name", "resources"];

function strayOptions(options: unknown): string[] {
  if (typeof options !== "object")
    return ['The third argument is ignored. To give the stage a name, write { name: "…" }.'];
  return Object.entries(options ?? {})
    .filter(([key, value]) => !OPTIONS.includes(key) && value !== undefined)
    .map(([key]) => {
      const advice = suggestion(key, OPTIONS) || " A setting belongs in the second argument.";
      return `"${key}" in the third argument is ignored, since that takes only name and resources.${advice}`;
    });
}
