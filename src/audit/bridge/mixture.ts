// A study between two others: the later one, with some of its changes undone.
import { digestOf } from "../../engine/digest.ts";
import { type Encoded, type Json, joinPath } from "../../engine/encoding.ts";
import { InputError } from "../../engine/errors.ts";
import type { Study } from "../../engine/study/load.ts";
import type { PlannedInput, PlannedStage } from "../../engine/study/planned.ts";
import { RawData, type RawInput } from "../../engine/study/raw-data.ts";
import { wireName } from "../../engine/study/wiring.ts";
import type { Part } from "../diff/change.ts";
import { type FilePair, filePairs, nameOfPair } from "../diff/wiring.ts";
import type { SettingChange } from "../setting-changes.ts";
import type { Replay } from "./replay.ts";

export type Ends = readonly [before: Replay, after: Replay];

/** Serves each file under a name of its own, since two stages may need two versions of one. */
class ChosenFiles extends RawData {
  readonly #chosen: RawInput[] = [];

  add(file: RawInput): string {
    return `${file.path}#${this.#chosen.push(file) - 1}`;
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
  type Branch = Record<string | number, unknown>;
  const [then, now] = [earlier, later].map(({ settings }): Branch => ({ all: JSON.parse(settings.text) }));
  const settingsCode = { ...later.settingsCode };
  for (const { path } of undone) {
    const keys = ["all", ...path];
    const parentIn = (top: Branch): Branch => keys.slice(0, -1).reduce((parent, key) => parent[key] as Branch, top);
    parentIn(now!)[keys.at(-1)!] = parentIn(then!)[keys.at(-1)!];
    const within = (at: string): boolean => [".", "["].some((next) => (at + next).startsWith(joinPath(path) + next));
    for (const at of Object.keys(later.settingsCode).filter(within)) delete settingsCode[at];
    for (const at of Object.keys(earlier.settingsCode).filter(within)) settingsCode[at] = earlier.settingsCode[at]!;
  }
  const inOrder = (_: string, part: Json): Json =>
    part && typeof part === "object" && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part;
  const settings: Encoded = {
    text: JSON.stringify(now!.all, inOrder),
    blobs: new Map([...earlier.settings.blobs, ...later.settings.blobs]),
  };
  return { settings, settingsCode };
}

/** Its bytes and its description can each come from either side. Undefined if it is absent there. */
function chosenFile([before, after]: Ends, pair: FilePair, parts: readonly Part[]): RawInput | undefined {
  const undoing = (part: "file" | "description"): (Part & { part: typeof part }) | undefined =>
    parts.findLast((it) => it.part === part && it.file === nameOfPair(pair)) as never;
  const [was, is] = [pair.was && before.side.file(pair.was), pair.is && after.side.file(pair.is)];
  const choice = undoing("file");
  const file = choice && !choice.bytes ? was : is;
  if (!file) return undefined;
  const bytes = choice?.bytes ?? file.bytes ?? [was, is].find((it) => it && it.digest === file.digest && it.bytes);
  if (!bytes) {
    throw new InputError(
      `${file.path} may not be redistributed, so the export left it out. Put a copy in the release's folder.`,
    );
  }
  const { origin, standIn } = (undoing("description") ? was : is) || file;
  const content = bytes instanceof Uint8Array ? bytes : bytes.bytes!;
  return { ...file, origin, standIn, bytes: content, digest: choice?.bytes ? digestOf(content) : file.digest };
}

/** It has the `targets` and what they need, and runs in the store of `base`. */
export function mixture(ends: Ends, undone: readonly Part[], targets: readonly string[], base: Study): Study {
  const rawData = new ChosenFiles(base.folder.root);
  const made = new Map<string, PlannedStage | "under way">();
  const stages: PlannedStage[] = [];

  const inputsOf = (pair: readonly [PlannedStage, PlannedStage], own: Ends, parts: readonly Part[]): PlannedInput[] => {
    const wired = parts.some(({ part }) => part === "wiring") ? 0 : 1;
    const [was, is] = own.map(({ side }) => side.plans.find(({ name }) => name === pair[0].name)!);
    const pairs = filePairs([was!, is!]);
    const pairOf = (path: string, at: number): FilePair | undefined =>
      pairs.find((it) => (at ? it.is : it.was) === path);
    // A file that only the other side has comes and goes with its own change.
    const optional = pair[1 - wired]!.inputs.filter((input) => {
      const found = "file" in input && pairOf(input.file, 1 - wired);
      return found && !(found.was && found.is) && !pair[wired].inputs.some((it) => wireName(it) === wireName(input));
    });
    const inputs = [...pair[wired].inputs, ...optional].flatMap((input): PlannedInput[] => {
      if ("from" in input) return [{ ...input, from: make(input.from.name) }];
      const found = pairOf(input.file, optional.includes(input) ? 1 - wired : wired);
      const file = found ? chosenFile(own, found, parts) : chosenFile([own[wired], own[wired]], { is: input.file }, []);
      return file ? [{ ...input, file: rawData.add(file) }] : [];
    });
    return inputs.sort((a, b) => (wireName(a) < wireName(b) ? -1 : 1));
  };

  const make = (name: string): PlannedStage => {
    const known = made.get(name);
    if (known === "under way") throw new InputError(`Stage ${name} would depend on itself.`);
    if (known) return known;
    made.set(name, "under way");
    const having = ends.filter((end) => end.stages.some((stage) => stage.name === name));
    const own: Ends = [having[0]!, having.at(-1)!];
    const [earlier, later] = own.map((end) => end.stages.find((it) => it.name === name)!) as [
      PlannedStage,
      PlannedStage,
    ];
    const parts = having.length > 1 ? undone.filter(({ stage }) => stage === name) : [];
    const side = (part: Part["part"]): PlannedStage => (parts.some((it) => it.part === part) ? earlier : later);
    const changed = parts.flatMap((it) => (it.part === "setting" ? it.change : []));
    const { settings, settingsCode } = undoSettings(earlier, later, changed);
    const inputs = inputsOf([earlier, later], own, parts);
    const stage = { ...side("code"), seed: side("seed").seed, inputs, settings, settingsCode };
    made.set(name, stage);
    stages.push(stage);
    return stage;
  };
  const defaultTargets = targets.map(make);
  return { ...base, stages, defaultTargets, rawData };
}
