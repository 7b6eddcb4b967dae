// A planned stage's code and settings, loaded into this process.
import { evaluateBundle } from "../engine/code/evaluate.ts";
import { decode } from "../engine/encoding.ts";
import type { Definition } from "../engine/stage.ts";
import type { PlannedStage } from "../engine/study/load.ts";
import type { TrackedCode } from "../engine/study/tracked-code.ts";
import * as library from "../index.ts";

const load = ({ source }: TrackedCode): unknown =>
  "builtIn" in source
    ? (library as Record<string, unknown>)[source.builtIn]
    : evaluateBundle(source.text, library).default;

export const definitionOf = ({ code }: PlannedStage): Definition =>
  (load(code) as { definition: Definition }).definition;

export function settingsOf({ settings, settingsCode }: PlannedStage): unknown {
  const code = (id: string): unknown => load(Object.values(settingsCode).find((it) => it.id === id)!);
  return decode(settings.text, { blob: (digest) => settings.blobs.get(digest)!, code });
}
