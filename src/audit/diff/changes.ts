// What differs between two studies, as changes that can each be undone alone.
import { type Json, joinPath } from "../../engine/encoding.ts";
import type { RawInput } from "../../engine/study/raw-data.ts";
import { groupBy } from "../../numerics/group-by.ts";
import { codeChanges } from "../code-changes.ts";
import type { Host } from "../host.ts";
import type { CodeSummary } from "../manifest.ts";
import { isCode, settingChanges, settingInWords } from "../setting-changes.ts";
import { sameResult } from "../summaries.ts";
import { type Change, changeKinds, type Part } from "./change.ts";
import { contentChanges, descriptionChange, type Use } from "./file-changes.ts";
import { asPlainTables, byReader, type Files, isReader, type Reading } from "./readings.ts";
import type { Side } from "./sides.ts";
import { filePairs, type Pair, wiringChanges } from "./wiring.ts";

type Sides = readonly [before: Side, after: Side];
/** Changes to several stages that have the same `shared` are one edit. */
type Found = Change & { shared?: unknown };

function editsTo(was: CodeSummary, is: CodeSummary, part: Part, upgraded: boolean): Found[] {
  const { files, packages } = codeChanges(was, is, upgraded);
  const stages = [part.stage];
  const name = `code in ${files.join(", ")}`;
  return [
    ...(files.length > 0 ? [{ kind: "code" as const, name, detail: "", parts: [part], stages }] : []),
    ...packages.map(({ name, detail }) => ({ kind: "package" as const, name, detail, parts: [], stages })),
  ];
}

/** All but its raw files. */
function changesOfStage(pair: Pair, upgraded: boolean): Found[] {
  const [earlier, later] = pair;
  const stage = later.name;
  const stages = [stage];
  const settings = settingChanges(earlier.settings as Json, later.settings as Json).flatMap((change): Found[] => {
    const part: Part = { stage, part: "setting", change };
    if (!isCode(change.before) || !isCode(change.after))
      return [{ kind: "setting", ...settingInWords(change, stages), parts: [part], stages, shared: change }];
    const [was, is] = pair.map(({ settingsCode }) => settingsCode[joinPath(change.path)]);
    return was && is ? editsTo(was, is, part, upgraded) : [];
  });
  const rewired = wiringChanges(pair);
  const [wasSeed, isSeed] = pair.map(({ seed }) => seed.split("/")[0]);
  const others: (Change | false)[] = [
    rewired.length > 0 && {
      kind: "stages",
      name: `inputs of ${stage}`,
      detail: rewired.join("; "),
      parts: [{ stage, part: "wiring" }],
      stages,
    },
    wasSeed !== isSeed && {
      kind: "seed",
      name: "the seed",
      detail: `from ${wasSeed} to ${isSeed}`,
      parts: [{ stage, part: "seed" }],
      stages,
    },
  ];
  return [
    ...settings,
    ...editsTo(earlier.code, later.code, { stage, part: "code" }, upgraded),
    ...others.filter((change) => change !== false),
  ];
}

/** Whether the stage's two recorded results are the same, if one raw file is all that could have changed them. */
function recordedEffect(sides: Sides, name: string): Use["result"] {
  const [was, is] = sides.map(({ results }) => results.find((it) => it.name === name));
  if (!was || !is || sides[0].versions.demersus !== sides[1].versions.demersus) return undefined;
  const wires = Object.keys({ ...was.inputs, ...is.inputs });
  const changed = wires.filter((wire) => was.inputs[wire]?.digest !== is.inputs[wire]?.digest);
  if (changed.length > 1 || changed.some((wire) => !is.inputs[wire]?.raw) || was.origin !== is.origin) return undefined;
  return sameResult(was, is) ? "same" : "other";
}

async function read(pair: Pair, files: Files, host: Host): Promise<Reading> {
  const byBuiltIn = pair.every(isReader) && (await byReader(pair, files, (await host.code()).library));
  return byBuiltIn || asPlainTables(files);
}

/** One edit of the config can reach several stages, and one file can have several readers: each is one change. */
export async function changesBetween(sides: Sides, host: Host): Promise<Change[]> {
  const [before, after] = sides;
  const found: Found[] = [];
  const uses: Use[] = [];
  for (const later of after.plans) {
    const earlier = before.plans.find(({ name }) => name === later.name);
    if (!earlier) continue;
    const pair: Pair = [earlier, later];
    const stage = later.name;
    const own = changesOfStage(pair, before.versions.demersus !== after.versions.demersus);
    const bound: Change[] = [];
    for (const paths of filePairs(pair)) {
      const [was, is] = [paths.was ? before.file(paths.was) : undefined, paths.is ? after.file(paths.is) : undefined];
      const described = was && is ? descriptionChange(stage, was, is) : [];
      found.push(...described);
      if (was?.digest === is?.digest && was?.path === is?.path) continue;
      const comparable = was?.bytes && is?.bytes && was.digest !== is.digest;
      const reading = comparable ? await read(pair, [was as RawInput, is as RawInput], host) : undefined;
      if (reading?.found === "rows" && reading.withOwnSettings)
        bound.push(...own.filter((it) => it.kind === "setting"));
      const result = own.length + described.length === 0 ? recordedEffect(sides, stage) : undefined;
      uses.push({ stage, was, is, reading, result, bound });
    }
    found.push(...own.filter((change) => !bound.includes(change)));
  }
  const edits = groupBy(found, ({ kind, name, detail, shared }) => shared ?? [kind, name, detail]).map(
    (same): Change => {
      const { shared: _, ...first } = same[0]!;
      const stages = [...new Set(same.flatMap((it) => it.stages))];
      const parts = same.flatMap((it) => it.parts);
      const worded =
        first.kind === "setting" && parts[0]?.part === "setting" ? settingInWords(parts[0].change, stages) : {};
      return { ...first, ...worded, stages, parts };
    },
  );
  const files = groupBy(uses, ({ was, is }) => [was?.path, is?.path]).flatMap(contentChanges);
  return [...files, ...edits].sort((a, b) => changeKinds.indexOf(a.kind) - changeKinds.indexOf(b.kind));
}
