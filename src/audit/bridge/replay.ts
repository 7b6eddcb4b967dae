// A side of a comparison as stages that can be run. Its settings, seeds, wiring and files are those that it recorded.
// A manifest only names code, so the code itself is borrowed from the configs that load today.
import { join } from "node:path";
import type { Encoded } from "../../engine/encoding.ts";
import { InputError, messageOf } from "../../engine/errors.ts";
import { manifest as install } from "../../engine/install.ts";
import type { Study } from "../../engine/study/load.ts";
import type { PlannedInput, PlannedStage, TrackedCode } from "../../engine/study/planned.ts";
import { wireName } from "../../engine/study/wiring.ts";
import { codeChanges } from "../code-changes.ts";
import type { Side } from "../diff/sides.ts";
import type { Host } from "../host.ts";
import { RELEASES } from "../log.ts";
import type { CodeSummary, StagePlan } from "../manifest.ts";
import { isCode } from "../setting-changes.ts";
import { codeSummary } from "../summaries.ts";

/** A raw file is named by its path from the study's folder. */
export interface Replay {
  side: Side;
  stages: PlannedStage[];
  /** What can no longer be run as it was recorded, and what stands in its place. */
  substitutes: { stage: string; name: string; detail: string }[];
}

/** Its config as it loads today, or why it does not. */
export async function loadSide({ name, study, release }: Side, host: Host): Promise<Study | string> {
  const { root, store } = host.folder();
  if (study) return study;
  return host
    .open({ root: join(root, RELEASES, name, release!.manifest.root), store, copies: false })
    .catch((error) => `The config of release ${name} does not load. ${messageOf(error)}`);
}

function settingsWith(plan: StagePlan, settingsCode: PlannedStage["settingsCode"], blobs: Encoded["blobs"]): Encoded {
  const withIds = (value: unknown, path: string): unknown => {
    if (isCode(value as never)) return { $: "code", value: settingsCode[path]?.id ?? "" };
    if (Array.isArray(value)) return value.map((entry, i) => withIds(entry, `${path}[${i}]`));
    if (typeof value !== "object" || value === null) return value;
    const entries = Object.entries(value).map(([key, entry]) => [key, withIds(entry, path ? `${path}.${key}` : key)]);
    return Object.fromEntries(entries);
  };
  return { text: JSON.stringify(withIds(plan.settings, "")), blobs };
}

function endOf(wire: string, lender: PlannedStage): { slot: string; key?: string } {
  const known = lender.inputs.find((it) => wireName(it) === wire);
  const [slot, ...key] = wire.split(".");
  return known
    ? { slot: known.slot, key: known.key }
    : { slot: slot!, key: key.length > 0 ? key.join(".") : undefined };
}

/** `lenders` are in order of preference. It has the `targets` and what they need. */
export function replay(side: Side, lenders: readonly (Study | string)[], targets: readonly string[]): Replay {
  const upgraded = side.versions.demersus !== install.version;
  const pool = lenders.flatMap((study) => (typeof study === "string" ? [] : study.stages));
  const made = new Map<string, PlannedStage>();
  const substitutes: Replay["substitutes"] = [];

  /** The same code from anywhere, and failing that whatever is now in its place. */
  const borrow = <T extends { code: TrackedCode }>(
    stage: string,
    wanted: CodeSummary,
    inPlace: T[],
    others: T[],
  ): T => {
    const differences = ({ code }: T): ReturnType<typeof codeChanges> =>
      codeChanges(wanted, codeSummary(code), upgraded);
    const isSame = (it: T): boolean => differences(it).files.length + differences(it).packages.length === 0;
    const isExact = ({ code }: T): boolean => wanted.builtIn !== undefined || code.record.bundle === wanted.bundle;
    const same = inPlace.find(isSame) ?? others.find((it) => isExact(it) && isSame(it));
    if (same) return same;
    if (!inPlace[0]) {
      const why = lenders.find((it) => typeof it === "string") ?? "Its config no longer gives that stage.";
      throw new InputError(`The code of ${stage} in ${side.name} cannot be had, so there is nothing to bridge. ${why}`);
    }
    const { files, packages } = differences(inPlace[0]);
    if (files.length > 0)
      substitutes.push({ stage, name: `code in ${files.join(", ")}`, detail: "it no longer loads" });
    substitutes.push(...packages.map(({ name, before }) => ({ stage, name, detail: `${before} is not installed` })));
    return inPlace[0];
  };

  const make = (name: string): PlannedStage => {
    if (made.has(name)) return made.get(name)!;
    const plan = side.plans.find((it) => it.name === name)!;
    const namesakes = pool.filter((it) => it.name === name);
    const lender = borrow(name, plan.code, namesakes, pool);
    const anyFunction = pool.flatMap(({ settingsCode }) => Object.values(settingsCode).map((code) => ({ code })));
    const functions = Object.entries(plan.settingsCode).map(([path, wanted]) => {
      const inPlace = namesakes.flatMap(({ settingsCode }) =>
        settingsCode[path] ? [{ code: settingsCode[path] }] : [],
      );
      return [path, borrow(name, wanted, inPlace, anyFunction).code] as const;
    });
    const settingsCode = Object.fromEntries(functions);
    const inputs = Object.entries(plan.inputs).map(([wire, { from, raw, file }]): PlannedInput => {
      const source = raw ? { file: from, optional: true } : { from: make(from), resultFile: file };
      return { ...endOf(wire, lender), ...source };
    });
    const blobs = new Map(namesakes.flatMap(({ settings }) => [...settings.blobs]));
    const settings = settingsWith(plan, settingsCode, blobs);
    return made.set(name, { ...lender, name, seed: plan.seed, inputs, settings, settingsCode }).get(name)!;
  };
  for (const name of targets) make(name);
  return { side, stages: [...made.values()], substitutes };
}
