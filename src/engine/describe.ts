// What a stage takes and gives, read from its declaration. `demersus describe` and the manual's reference print it.
import { z } from "zod";
import { type Definition, rawFile } from "./stage.ts";

export interface SettingDescription {
  /** As in `structure.plusGroup` or `rules[].name`. */
  name: string;
  type: string;
  required: boolean;
  default?: unknown;
  meaning?: string;
}

export interface StageDescription {
  /** The name that a config calls it by. */
  call: string;
  /** The name of its results' folder, unless a config gives another. */
  name?: string;
  about?: string;
  gives: string;
  inputs: { name: string; takes: string; required: boolean }[];
  settings: SettingDescription[];
}

type Schema = z.core.JSONSchema.JSONSchema;
const schemaOf = (part: unknown): Schema | undefined =>
  typeof part === "object" && part !== null && !Array.isArray(part) ? (part as Schema) : undefined;
const choicesOf = ({ anyOf, oneOf }: Schema): Schema[] | undefined => anyOf ?? oneOf;

function rangeOf({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Schema): string {
  // A whole number's schema is bounded by the largest that can be stored, which is no news.
  const stated = (limit: unknown): boolean => typeof limit === "number" && Math.abs(limit) < Number.MAX_SAFE_INTEGER;
  if (stated(minimum) && stated(maximum)) return ` from ${minimum} to ${maximum}`;
  const limits = Object.entries({
    "at least": minimum,
    above: exclusiveMinimum,
    "at most": maximum,
    below: exclusiveMaximum,
  });
  const words = limits.filter(([, limit]) => stated(limit)).map(([word, limit]) => `${word} ${limit}`);
  return words.length > 0 ? `, ${words.join(" and ")}` : "";
}

function typeOf(schema: Schema): string {
  const choices = choicesOf(schema);
  if (choices) return [...new Set(choices.map(typeOf))].join(", or ");
  const values = schema.enum ?? ("const" in schema ? [schema.const] : undefined);
  if (values) return values.map((value) => JSON.stringify(value)).join(" or ");
  const [item, named] = [schemaOf(schema.items), schemaOf(schema.additionalProperties)];
  switch (schema.type) {
    case "integer":
      return `a whole number${rangeOf(schema)}`;
    case "number":
      return `a number${rangeOf(schema)}`;
    case "string":
      return "text";
    case "boolean":
      return "true or false";
    case "null":
      return "null";
    case "array":
      if (schema.prefixItems) return `a list of ${schema.prefixItems.length} values`;
      return item ? `a list, each ${typeOf(item)}` : "a list";
    case "object":
      if (schema.properties) return `{ ${Object.keys(schema.properties).join(", ")} }`;
      return named ? `names, each with ${typeOf(named)}` : "named values";
    default:
      return "see its meaning";
  }
}

function settingsIn(schema: Schema, prefix: string): SettingDescription[] {
  const own = Object.entries(schema.properties ?? {}).flatMap(([key, part]): SettingDescription[] => {
    const setting = schemaOf(part) ?? {};
    const name = prefix ? `${prefix}.${key}` : key;
    const meaning = setting.description ?? choicesOf(setting)?.find((it) => it.description)?.description;
    const required = schema.required?.includes(key) ?? false;
    // The type of a group names its parts, so only those parts need a row of their own that have more to say.
    const parts = settingsIn(setting, name).filter((it) => it.meaning !== undefined || it.default !== undefined);
    return [{ name, type: typeOf(setting), required, default: setting.default, meaning }, ...parts];
  });
  const [item, named] = [schemaOf(schema.items), schemaOf(schema.additionalProperties)];
  const all = [
    ...own,
    ...(item ? settingsIn(item, `${prefix}[]`) : []),
    ...(named ? settingsIn(named, `${prefix}.NAME`) : []),
    ...(choicesOf(schema) ?? []).flatMap((choice) => settingsIn(choice, prefix)),
  ];
  return all.filter(({ name }, i) => all.findIndex((it) => it.name === name) === i);
}

export function describeStage(call: string, { name, about, inputs, settings, output }: Definition): StageDescription {
  const connected = Object.entries(inputs).filter(([, slot]) => !slot.supplier);
  return {
    call,
    name,
    about,
    gives: output.kind,
    inputs: connected.map(([input, slot]) => {
      const one = slot.kind === rawFile.kind ? "the name of a file in raw-data/" : slot.kind;
      return {
        name: input,
        takes: slot.keyed ? `names, each with ${one}` : slot.listed ? `a list, each ${one}` : one,
        required: !slot.optional,
      };
    }),
    settings: settings ? settingsIn(z.toJSONSchema(settings, { io: "input", unrepresentable: "any" }), "") : [],
  };
}

/** The stages among a module's exports, in order of name. */
export function stagesAmong(exports: object): [call: string, definition: Definition][] {
  return Object.entries(exports)
    .filter(([, value]) => typeof value === "function" && "definition" in value)
    .map(([call, { definition }]): [string, Definition] => [call, definition])
    .sort(([a], [b]) => (a < b ? -1 : 1));
}
