import { locate } from "../../engine/code/bundle.ts";
import { isBadInput, messageOf } from "../../engine/errors.ts";
import { contextOf, type GivenInput } from "../../engine/execute/context.ts";
import { runDirectly } from "../../engine/execute/run-directly.ts";
import type { Origin } from "../../engine/origin.ts";
import { RAW_DATA } from "../../engine/study/folder.ts";
import type { PlannedStage, Study } from "../../engine/study/load.ts";
import { DATA_PACKAGE } from "../../engine/study/raw-data.ts";
import type { Problem } from "../../tables/problems.ts";
import { definitionOf, settingsOf } from "../stage-code.ts";

export interface Finding extends Problem {
  /** A failure is a fault in a stage's code, not in its file. */
  severity: "error" | "warning" | "failure";
  file: string;
}

/** What a reading stage made of its files. */
export interface Reading {
  stage: string;
  file: string;
  /** Absent if the file was refused, or is optional and absent. */
  result?: { kind: string; value: unknown; summary?: string; origin: Origin };
  findings: Finding[];
}

/** Runs every stage that takes a raw file, whoever wrote it. Nothing is stored, so this needs no lock. */
export async function readAll(study: Study): Promise<Reading[]> {
  const readings = new Map<PlannedStage, Reading>();
  for (const stage of study.stages) {
    const files = stage.inputs.flatMap((input) => ("file" in input ? `${RAW_DATA}/${input.file}` : []));
    // A script is an analysis, which may take hours.
    if (files.length === 0 || definitionOf(stage).runsScript) continue;
    const reading: Reading = { stage: stage.name, file: files.join(", "), findings: [] };
    try {
      await read(stage, reading, study, readings);
    } catch (error) {
      reading.findings.push(...findingsOf(error, stage, reading.file));
    }
    readings.set(stage, reading);
  }
  return [...readings.values()];
}

async function read(
  stage: PlannedStage,
  reading: Reading,
  { rawData }: Study,
  earlier: ReadonlyMap<PlannedStage, Reading>,
): Promise<void> {
  const definition = definitionOf(stage);
  const warn = (message: string): void => void reading.findings.push(warningOf(String(message), reading.file));
  const inputs: GivenInput[] = [];
  let ready = true;
  for (const input of stage.inputs) {
    const { slot, key } = input;
    let given: { value: unknown; origin: Origin } | undefined;
    if ("from" in input) {
      given = input.resultFile === undefined ? earlier.get(input.from)?.result : undefined;
      if (!given)
        warn(
          `Not checked: ${stage.name} also needs the result of ${input.from.name}. "demersus run ${stage.name}" checks it.`,
        );
    } else {
      const raw = rawData.read(input.file);
      given = raw && { value: { path: raw.path, bytes: raw.bytes, standIn: raw.standIn }, origin: raw.origin };
      if (!raw && input.optional) continue;
      for (const doubt of raw?.doubts ?? []) warn(doubt);
      if (raw && !raw.described)
        warn(`${raw.path}: It has no origin in ${DATA_PACKAGE}. Describe it there: its source, credit and origin.`);
      if (!raw) {
        reading.findings.push({
          severity: "error",
          file: `${RAW_DATA}/${input.file}`,
          message: "The file is missing. Put it back, or name another file in the config.",
        });
      }
    }
    ready &&= given !== undefined;
    if (given) inputs.push({ slot, key, value: given.value, origin: given.origin });
  }
  if (!ready || inputs.length === 0) return;

  const context = contextOf(definition.inputs, inputs, { settings: settingsOf(stage), seed: stage.seed, warn });
  const { value, summary, origin = context.origin } = await runDirectly(definition, context);
  reading.result = { kind: definition.output.kind, value, summary, origin };
}

/** A finding is printed after its file's name, so its message need not begin with that too. */
function withoutName(text: string, file: string): string {
  if (text.startsWith(`${file}, `)) return text.slice(file.length + 2);
  return text.startsWith(`${file} `) ? `It${text.slice(file.length)}` : text;
}

/** A warning is plain text. One that starts with its place gets that place as fields. */
function warningOf(text: string, file: string): Finding {
  const [, named, line, column, name, message] =
    /^(raw-data\/[^,:]+(?:, sheet "[^"]*")?)(?:, line (\d+))?(?:, column (\d+)(?: \((.*?)\))?)?: (.*)$/s.exec(text) ??
    [];
  if (message === undefined) return { severity: "warning", file, message: withoutName(text, file) };
  const place = {
    line: line ? Number(line) : undefined,
    column: column ? { number: Number(column), name } : undefined,
  };
  return { severity: "warning", file: named!, ...place, message };
}

function findingsOf(error: unknown, { name, code: { source } }: PlannedStage, file: string): Finding[] {
  const { path, problems, stack } = (error ?? {}) as { path?: string; problems?: Problem[]; stack?: string };
  if (path && problems) return problems.map((problem) => ({ severity: "error", file: path, ...problem }));
  if (isBadInput(error)) return [{ ...warningOf(messageOf(error), file), severity: "error" }];
  const at = "text" in source && locate(stack, [source]);
  return [{ severity: "failure", file, message: `Stage ${name} failed${at ? ` at ${at}` : ""}: ${messageOf(error)}` }];
}
