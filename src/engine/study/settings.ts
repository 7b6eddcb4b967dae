import { z } from "zod";
import { joinPath } from "../encoding.ts";
import { InputError, suggestion } from "../errors.ts";
import type { Resources, Step } from "../stage.ts";

/** The step's settings, checked and with their defaults filled in. */
export function settingsOf(step: Step): unknown {
  const schema = step.stage.definition.settings;
  if (schema === undefined) {
    const [given] = Object.keys(step.settings as object);
    if (given !== undefined) throw new InputError(`it has no settings. Remove "${given}".`);
    return {};
  }
  const parsed = schema.safeParse(step.settings);
  if (parsed.success) return parsed.data;
  throw new InputError(parsed.error.issues.map((issue) => describe(issue, schema)).join("\n  "));
}

const count = z.int().min(1).optional();
const clusterName = z
  .string()
  .regex(/^\w[\w.,-]*$/, "give a name of letters, digits, dots and hyphens")
  .optional();
const options = z.strictObject({
  resources: z
    .strictObject({
      cpus: count,
      memoryMb: count,
      minutes: count,
      partition: clusterName,
      account: clusterName,
      qos: clusterName,
      branchesPerJob: count,
    })
    .optional(),
});

export function resourcesOf(step: Step): Resources | undefined {
  const parsed = options.safeParse({ resources: step.options.resources });
  if (parsed.success) return parsed.data.resources;
  throw new InputError(parsed.error.issues.map((issue) => describe(issue, options)).join("\n  "));
}

function describe(issue: z.core.$ZodIssue, schema: z.ZodType): string {
  if (issue.code !== "unrecognized_keys") {
    return `${issue.path.length ? `setting ${joinPath(issue.path)}` : "its settings"}: ${issue.message}.`;
  }
  const known = keysAt(schema.def, issue.path);
  const advice = (key: string): string => suggestion(key, known) || ` Remove it, or use one of: ${known.join(", ")}.`;
  return issue.keys.map((key) => `it has no setting "${joinPath([...issue.path, key])}".${advice(key)}`).join("\n  ");
}

interface SchemaParts {
  shape?: Record<PropertyKey, z.ZodType>;
  innerType?: z.ZodType;
  element?: z.ZodType;
  valueType?: z.ZodType;
}

function keysAt(definition: object, path: readonly PropertyKey[]): string[] {
  const { shape, innerType, element, valueType }: SchemaParts = definition;
  if (innerType) return keysAt(innerType.def, path);
  if (path.length === 0) return Object.keys(shape ?? {});
  const inner = shape?.[path[0]!] ?? element ?? valueType;
  return inner ? keysAt(inner.def, path.slice(1)) : [];
}
