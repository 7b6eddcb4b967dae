import { definitionOf, settingsOf } from "../cli/stage-code.ts";
import { encode } from "../engine/encoding.ts";
import { isBadInput } from "../engine/errors.ts";
import { runDirectly } from "../engine/execute/run-directly.ts";
import type { PlannedStage, Study } from "../engine/study/load.ts";
import type { RawInput } from "../engine/study/raw-data.ts";
import { wireName } from "../engine/study/wiring.ts";
import { halfwayTables, rowChanges } from "../tables/row-changes.ts";
import { type Snapshot, snapshotBytes } from "../tables/snapshot.ts";
import type { Change, Pair } from "./changes.ts";
import type { Part } from "./mixture.ts";
import { counted } from "./wording.ts";

/** What a stage with this file as its only input makes of it. It has no table unless it reads exactly one. */
async function reading(stage: PlannedStage, file: RawInput): Promise<{ value: string; table?: Snapshot } | undefined> {
  if (stage.inputs.length > 1) return undefined;
  const tables: Snapshot[] = [];
  const inputs = { [stage.inputs[0]!.slot]: { ...file, onRead: (table: Snapshot) => tables.push(table) } };
  const { origin } = file;
  try {
    const context = {
      inputs,
      settings: settingsOf(stage),
      seed: stage.seed,
      origin,
      originOf: () => origin,
      warn: () => {},
    };
    const { value } = await runDirectly(definitionOf(stage), context as Parameters<typeof runDirectly>[1]);
    return { value: encode(value ?? null).text, table: tables.length === 1 ? tables[0] : undefined };
  } catch (error) {
    if (isBadInput(error)) return undefined;
    throw error;
  }
}

function tableChanges(was: Snapshot, is: Snapshot, path: string, part: Part & { part: "file" }): Change[] {
  const rows = rowChanges(was, is);
  const { appended, inserted, removed, revised, key } = rows;
  const counts = Object.entries({ revised, added: inserted, removed }).filter(([, list]) => list.length > 0);
  const halfway = appended.length > 0 && counts.length > 0 ? halfwayTables(was, is, rows) : undefined;
  const common = (without: "onlyAppended" | "onlyRevised"): Pick<Change, "parts" | "stages" | "aloneParts"> => ({
    parts: [part],
    stages: [part.stage],
    aloneParts: halfway && [{ ...part, bytes: snapshotBytes(halfway[without]) }],
  });
  const times = [...new Set(appended.map((row) => row[is.time!]))].sort();
  const changes: (Change | false)[] = [
    appended.length > 0 && {
      kind: "new years",
      name: `new years in ${path}`,
      detail: `${counted(appended.length, "row")}, ${times.length > 1 ? `from ${times[0]} to ${times.at(-1)}` : `of ${times[0]}`}`,
      rows: { key, appended, inserted: [], removed: [], revised: [] },
      ...common("onlyRevised"),
    },
    counts.length > 0 && {
      kind: "revisions",
      name: `revisions in ${path}`,
      detail: counts.map(([what, list]) => `${counted(list.length, "row")} ${what}`).join(", "),
      rows: { ...rows, appended: [] },
      ...common("onlyAppended"),
    },
  ];
  return changes.filter((change) => change !== false);
}

/** Row by row, where the stage reads its file as a table. */
export async function fileChanges([earlier, later]: Pair, before: Study, after: Study): Promise<Change[]> {
  const changes: Change[] = [];
  for (const input of later.inputs) {
    const wire = wireName(input);
    const old = earlier.inputs.find((it) => wireName(it) === wire);
    if (!("file" in input && old && "file" in old)) continue;
    const [was, is] = [before.rawData.read(old.file), after.rawData.read(input.file)];
    const part = { stage: later.name, part: "file", wire } as const;
    const whole = (kind: Change["kind"], detail: string): number =>
      changes.push({ kind, name: (is ?? was)!.path, detail, parts: [part], stages: [later.name] });

    if (was && is && was.origin !== is.origin) whole("origin", `now ${is.origin}, not ${was.origin}`);
    if (was?.digest === is?.digest) continue;
    if (!was || !is) {
      whole("file", is ? "added" : "removed");
      continue;
    }
    const [then, now] = [await reading(earlier, was), await reading(later, is)];
    const byRow = then?.table && now?.table ? tableChanges(then.table, now.table, is.path, part) : [];
    if (byRow.length > 0) changes.push(...byRow);
    else if (then && then.value === now?.value) whole("resaved", "its bytes changed, but nothing that is read from it");
    else whole("file", `changed from ${was.bytes.length} to ${is.bytes.length} bytes; its rows cannot be compared`);
  }
  return changes;
}
