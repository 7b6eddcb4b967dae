import { z } from "zod";
import { joinPath } from "../encoding.ts";
import { InputError, suggestion } from "../errors.ts";
import type { Resources, Step } from "../stage.ts";

/** Mistakes in a stage's settings, each with its path, so that it can be traced to its own line. */
export class SettingsError extends InputError {
  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(({ message }) => message).join("\n  "));
  }
}

interface Problem {
  path: readonly PropertyKey[];
  message: string;
}

/** The step's settings, checked and with their defaults filled in. */
export function settingsOf(step: Step): unknown {
  const schema = step.stage.definition.settings;
  if (schema === undefined) {
    const [given] = Object.keys(step.settings as object);
    if (given !== undefined)
      throw new SettingsError([{ path: [given], message: `it has no settings. Remove "${given}".` }]);
    return {};
  }
  const parsed = schema.safeParse(step.settings);
  if (parsed.success) return parsed.data;
  throw new SettingsError(parsed.error.issues.flatMap((issue) => problemsOf(issue, schema)));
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
  const problems = parsed.error.issues.flatMap((issue) => problemsOf(issue, options));
  throw new InputError(problems.map(({ message }) => message).join("\n  "));
}

function problemsOf(issue: z.core.$ZodIssue, schema: z.ZodType): Problem[] {
  const { path } = issue;
  if (issue.code !== "unrecognized_keys") {
    return [{ path, message: `${path.length ? `setting ${joinPath(path)}` : "its settings"}: ${issue.message}.` }];
  }
  const known = keysAt(schema.def, issue.path);
  const advice = (key: string): string => suggestion(key, known) || ` Remove it, or use one of: ${known.join(", ")}.`;
  return issue.keys.map((key) => ({
    path: [...path, key],
    message: `it has no setting "${joinPath([...path, key])}".${advice(key)}`,
  }));
}

/** Where the definition of a schema keeps the schemas within it. */
export interface SchemaParts {
  shape?: Record<PropertyKey, z.ZodType>;
  catchall?: z.ZodType;
  items?: z.ZodType[];
  innerType?: z.ZodType;
  element?: z.ZodType;
  valueType?: z.ZodType;
  in?: z.ZodType;
  options?: z.ZodType[];
}

function keysAt(definition: object, path: readonly PropertyKey[]): string[] {
  const { shape, innerType, element, valueType, options, in: before }: SchemaParts = definition;
  const wrapped = innerType ?? before;
  if (wrapped) return keysAt(wrapped.def, path);
  if (options) return [...new Set(options.flatMap(({ def }) => keysAt(def, path)))];
  if (path.length === 0) return Object.keys(shape ?? {});
  const inner = shape?.[path[0]!] ?? element ?? valueType;
  return inner ? keysAt(inner.def, path.slice(1)) : [];
}
