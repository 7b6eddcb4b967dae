import { type Json, joinPath } from "../engine/encoding.ts";

export interface SettingChange {
  path: (string | number)[];
  before: Json | undefined;
  after: Json | undefined;
}

type Branch = Record<string, Json>;

const isBranch = (value: Json | undefined): value is Branch =>
  typeof value === "object" && value !== null && !("$" in value);
export const isCode = (value: Json | undefined): boolean => (value as Branch | null | undefined)?.$ === "code";

/** The smallest parts that differ. A list that changed its length is one part, since its entries may have moved. */
export function settingChanges(
  before: Json | undefined,
  after: Json | undefined,
  path: SettingChange["path"] = [],
): SettingChange[] {
  if (JSON.stringify(before) === JSON.stringify(after)) return [];
  const lengthOf = (value: Json | undefined): number => (Array.isArray(value) ? value.length : -1);
  if (!isBranch(before) || !isBranch(after) || lengthOf(before) !== lengthOf(after)) return [{ path, before, after }];
  return [...new Set([...Object.keys(after), ...Object.keys(before)])].flatMap((key) =>
    settingChanges(before[key], after[key], [...path, Array.isArray(after) ? Number(key) : key]),
  );
}

export function valueInWords(value: Json | undefined, most = 60): string {
  if (value === undefined) return "unset";
  if (isCode(value)) return "a function";
  const text = JSON.stringify(value, (_, part) => (isCode(part) ? "a function" : part));
  if (text.length <= most) return text;
  return Array.isArray(value) ? `${value.length} entries` : `${text.slice(0, most)}…`;
}

export function settingInWords(
  { path, before, after }: SettingChange,
  stages: readonly string[],
): { name: string; detail: string } {
  return {
    name: `setting ${joinPath(path)} of ${stages.join(", ")}`,
    detail: `from ${valueInWords(before)} to ${valueInWords(after)}`,
  };
}
