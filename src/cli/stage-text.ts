// A stage's description as text: for the terminal, and for the manual's reference.
import type { SettingDescription, StageDescription } from "../engine/describe.ts";
import { wrapped } from "./terminal.ts";

/** A value as a config would write it. */
export const asWritten = (value: unknown): string =>
  JSON.stringify(value, (_, part) => (typeof part === "function" ? "(a function)" : part), 1)
    .replace(/^\s*"(\w+)":/gm, " $1:")
    .replace(/\s*\n\s*/g, " ")
    .replace(/(?<=\[) | (?=\])/g, "");

const isEmptyGroup = (value: unknown): boolean => asWritten(value) === "{}";

function defaultOf({ required, default: value }: SettingDescription): string {
  if (value === undefined || isEmptyGroup(value)) return required ? "required" : "optional";
  return `default ${asWritten(value)}`;
}

/** `inStudy` holds the settings that a study gives the stage, with their defaults filled in. */
export function stageLines(stage: StageDescription, inStudy?: object): string[] {
  const valueAt = (name: string): unknown =>
    name.split(".").reduce<unknown>((group, key) => (group as Record<string, unknown> | undefined)?.[key], inStudy);
  const settingLines = (setting: SettingDescription): string[] => {
    const value = valueAt(setting.name);
    const hasParts = stage.settings.some(
      ({ name }) => name.startsWith(`${setting.name}.`) && valueAt(name) !== undefined,
    );
    return [
      ...wrapped(`${setting.name}: ${setting.type} (${defaultOf(setting)})`, "  "),
      ...(setting.meaning ? wrapped(setting.meaning, "      ") : []),
      ...(value === undefined || hasParts ? [] : wrapped(`In this study: ${asWritten(value)}`, "      ")),
    ];
  };
  const inputs = stage.inputs.flatMap(({ name, takes, required }) =>
    wrapped(`${name}: ${takes}${required ? "" : " (optional)"}`, "  "),
  );
  return [
    `${stage.call}(inputs, settings)`,
    ...wrapped(`${stage.about ?? ""} It gives ${stage.gives}.`.trim(), "  "),
    "",
    inputs.length > 0 ? "Inputs" : "It has no inputs.",
    ...inputs,
    "",
    stage.settings.length > 0 ? "Settings" : "It has no settings.",
    ...stage.settings.flatMap(settingLines),
  ];
}

export function stageMarkdown({ call, name, about, gives, inputs, settings }: StageDescription): string[] {
  const row = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const listed = inputs.map((it) => `\`${it.name}\` (${it.required ? "" : "optional: "}${it.takes})`);
  const sentences = [
    about,
    listed.length > 0 ? `It takes ${listed.join(", ")}, and gives ${gives}.` : `It gives ${gives}.`,
    name && `Its files are in \`artifacts/${name}/\`.`,
  ];
  const table = settings.map((it) => row([`\`${it.name}\``, it.meaning ?? "", `${it.type}; ${defaultOf(it)}`]));
  const header = ["| setting | meaning | value |", "|---|---|---|"];
  return [
    `## ${call}`,
    "",
    sentences.filter(Boolean).join(" "),
    "",
    ...(table.length > 0 ? [...header, ...table, ""] : []),
  ];
}
