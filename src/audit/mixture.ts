// A study between two others: the later one, with some of its changes undone.
import { digestOf } from "../engine/digest.ts";
import type { Encoded, Json } from "../engine/encoding.ts";
import { InputError } from "../engine/errors.ts";
import type { PlannedInput, PlannedStage, Study } from "../engine/study/load.ts";
import { RawData, type RawInput } from "../engine/study/raw-data.ts";
import { wireName } from "../engine/study/wiring.ts";
import type { SettingChange } from "./setting-changes.ts";

/** One part of a stage that both studies have. */
export type Part = { stage: string } & (
  | { part: "code" | "wiring" | "seed" }
  | { part: "setting"; change: SettingChange }
  /** Without `bytes`, the earlier study's file. */
  | { part: "file"; wire: string; bytes?: Uint8Array }
);

/** Serves each file under a name of its own, since two stages may need two versions of one. */
class ChosenFiles extends RawData {
  readonly #chosen: (RawInput | undefined)[] = [];

  add(file: RawInput | undefined, name: string): string {
    return `${name}#${this.#chosen.push(file) - 1}`;
  }

  override read(name: string): RawInput | undefined {
    return this.#chosen[Number(name.split("#").at(-1))];
  }
}

function undoSettings(
  earlier: PlannedStage,
  later: PlannedStage,
  undone: readonly SettingChange[],
): Pick<PlannedStage, "settings" | "settingsCode"> {
  if (undone.length === 0) return later;
  const holder = { settings: JSON.parse(later.settings.text) };
  for (const { path, before } of undone) {
    const keys = ["settings", ...path];
    let parent: Record<string | number, unknown> = holder;
    for (const key of keys.slice(0, -1)) parent = parent[key] as typeof parent;
    parent[keys.at(-1)!] = before;
  }
  const inOrder = (_: string, part: Json): Json =>
    part && typeof part === "object" && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part;
  const settings: Encoded = {
    text: JSON.stringify(holder.settings, inOrder),
    blobs: new Map([...earlier.settings.blobs, ...later.settings.blobs]),
  };
  const functions = [earlier, later].flatMap((stage) => Object.entries(stage.settingsCode));
  return { settings, settingsCode: Object.fromEntries(functions.filter(([, { id }]) => settings.text.includes(id))) };
}

/** It has the `targets` and what they need, and runs in the later study's store. */
export function mixture(before: Study, after: Study, undone: readonly Part[], targets: readonly string[]): Study {
  const rawData = new ChosenFiles(after.folder.root);
  const made = new Map<string, PlannedStage | "under way">();
  const stages: PlannedStage[] = [];

  const make = (name: string): PlannedStage => {
    const known = made.get(name);
    if (known === "under way") throw new InputError(`Stage ${name} would depend on itself.`);
    if (known) return known;
    made.set(name, "under way");
    const [was, is] = [before, after].map((study) => study.stages.find((stage) => stage.name === name));
    const [earlier, later] = [was ?? is!, is ?? was!];
    const parts = undone.filter(({ stage }) => stage === name);
    const side = (part: Part["part"]): PlannedStage => (parts.some((it) => it.part === part) ? earlier : later);

    const inputs = side("wiring").inputs.map((input): PlannedInput => {
      if ("from" in input) return { ...input, from: make(input.from.name) };
      const choice = parts.findLast((it) => it.part === "file" && it.wire === wireName(input)) as
        | (Part & { part: "file" })
        | undefined;
      const early = choice ? choice.bytes === undefined : side("wiring") === was;
      const own = (early ? earlier : later).inputs.find((it) => wireName(it) === wireName(input));
      const fileName = own && "file" in own ? own.file : input.file;
      const file = (early ? before : after).rawData.read(fileName);
      const mixed = file && choice?.bytes && { ...file, bytes: choice.bytes, digest: digestOf(choice.bytes) };
      return { ...input, file: rawData.add(mixed ?? file, fileName) };
    });
    const { code, branching, supplied } = side("code");
    const { settings, settingsCode } = undoSettings(
      earlier,
      later,
      parts.flatMap((it) => (it.part === "setting" ? it.change : [])),
    );
    const stage = { ...later, seed: side("seed").seed, inputs, code, branching, supplied, settings, settingsCode };
    made.set(name, stage);
    stages.push(stage);
    return stage;
  };
  const defaultTargets = targets.map(make);
  return { ...after, stages, defaultTargets, rawData };
}
