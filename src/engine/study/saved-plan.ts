// A plan as JSON, so that a run with nothing to do need not load the library and run the config.
import type { Bundle } from "../code/bundle.ts";
import type { Install } from "../code/record.ts";
import type { Digest } from "../digest.ts";
import type { Plan, PlannedInput, PlannedStage, TrackedCode } from "./planned.ts";

type SavedInput =
  | Exclude<PlannedInput, { from: unknown }>
  | (Omit<Extract<PlannedInput, { from: unknown }>, "from"> & { from: number });

/** The records of built-in code would be most of the file, and the install has them. */
type SavedCode = TrackedCode | { id: Digest; builtIn: string };

/** Stages and code are given by their places in the two lists. */
export interface SavedPlan {
  code: SavedCode[];
  stages: (Omit<PlannedStage, "inputs" | "settings" | "code" | "settingsCode"> & {
    inputs: SavedInput[];
    settings: { text: string; blobs: [Digest, base64: string][] };
    code: number;
    settingsCode: Record<string, number>;
  })[];
  defaultTargets: number[];
}

/** Every way for a bundle to learn something that is not in its text. A mere mention is enough. */
const OUTSIDE_WORLD =
  /\b(process|global|globalThis|Date|Temporal|performance|crypto|fetch|navigator|Intl|eval|Function|WebSocket)\b|\brandom\b|Math\[|[lL]ocale[A-Z]|\brequire\b(?!\("demersus"\))|\bimport\(/;

/** A config that could read a file, a clock or the environment is run every time. */
export function alwaysGivesSamePlan({ text }: Bundle): boolean {
  return !OUTSIDE_WORLD.test(text);
}

function mapValues<A, B>(record: Record<string, A>, convert: (value: A) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, convert(value)]));
}

export function savePlan({ stages, defaultTargets }: Plan): SavedPlan {
  const code = [...new Set(stages.flatMap((stage) => [stage.code, ...Object.values(stage.settingsCode)]))];
  const order = new Map(stages.map((stage, place) => [stage, place]));
  const saved = stages.map((stage): SavedPlan["stages"][number] => ({
    ...stage,
    inputs: stage.inputs.map((input) => ("from" in input ? { ...input, from: order.get(input.from)! } : input)),
    settings: {
      text: stage.settings.text,
      blobs: [...stage.settings.blobs].map(([digest, bytes]) => [digest, Buffer.from(bytes).toString("base64")]),
    },
    code: code.indexOf(stage.code),
    settingsCode: mapValues(stage.settingsCode, (tracked) => code.indexOf(tracked)),
  }));
  const brief = code.map((it): SavedCode => ("builtIn" in it.source ? { id: it.id, ...it.source } : it));
  return { code: brief, stages: saved, defaultTargets: defaultTargets.map((stage) => order.get(stage)!) };
}

function restoreCode(saved: SavedCode, builtInCode: Install["builtInCode"]): TrackedCode {
  if (!("builtIn" in saved)) return saved;
  const { id, builtIn } = saved;
  return {
    id,
    source: { builtIn },
    get record() {
      return builtInCode()[builtIn]!;
    },
  };
}

export function restorePlan(saved: SavedPlan, builtInCode: Install["builtInCode"]): Plan {
  const code = saved.code.map((it) => restoreCode(it, builtInCode));
  const stages: PlannedStage[] = [];
  for (const stage of saved.stages) {
    stages.push({
      ...stage,
      inputs: stage.inputs.map((input) => ("from" in input ? { ...input, from: stages[input.from]! } : input)),
      settings: {
        text: stage.settings.text,
        blobs: new Map(stage.settings.blobs.map(([digest, text]) => [digest, Buffer.from(text, "base64")])),
      },
      code: code[stage.code]!,
      settingsCode: mapValues(stage.settingsCode, (place) => code[place]!),
    });
  }
  return { stages, defaultTargets: saved.defaultTargets.map((place) => stages[place]!) };
}
