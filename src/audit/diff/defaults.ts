import type { Library } from "../../engine/code/record.ts";
import { decode, encode, type Json } from "../../engine/encoding.ts";
import type { Definition } from "../../engine/stage.ts";
import type { StagePlan } from "../manifest.ts";

export const builtInDefinition = (library: Library, name: string | undefined): Definition | undefined =>
  (library[name ?? ""] as { definition?: Definition } | undefined)?.definition;

const isBranch = (value: Json | undefined): value is Record<string, Json> =>
  typeof value === "object" && value !== null && !("$" in value);

/** What was recorded always stands. */
function filled(recorded: Json | undefined, today: Json | undefined): Json {
  if (!isBranch(recorded) || !isBranch(today)) return recorded === undefined ? today! : recorded;
  if (Array.isArray(recorded)) return recorded.map((entry, i) => filled(entry, today[i]));
  const keys = Object.keys({ ...recorded, ...today }).sort();
  return Object.fromEntries(keys.map((key) => [key, filled(recorded[key], today[key])]));
}

/** A setting that a later version added was not changed by anyone: at its default, it belongs to that version. */
export function withTodaysDefaults(plan: StagePlan, library: Library): StagePlan {
  const schema = builtInDefinition(library, plan.code.builtIn)?.settings;
  const given = decode(JSON.stringify(plan.settings), { blob: () => new Uint8Array(), code: () => () => {} });
  const parsed = schema?.safeParse(given);
  if (!parsed?.success) return plan;
  return { ...plan, settings: filled(plan.settings as Json, JSON.parse(encode(parsed.data, () => "").text)) };
}
