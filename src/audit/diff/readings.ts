// Two versions of a raw file, as one stage sees them. No stage is run for this but a built-in reader.
import type { Library } from "../../engine/code/record.ts";
import { digestOf } from "../../engine/digest.ts";
import { decode, encode } from "../../engine/encoding.ts";
import { isBadInput } from "../../engine/errors.ts";
import { contextOf } from "../../engine/execute/context.ts";
import { runDirectly } from "../../engine/execute/run-directly.ts";
import type { RawInput } from "../../engine/study/raw-data.ts";
import { halfwayTables, type RowChanges, rowChanges } from "../../tables/row-changes.ts";
import { type Snapshot, snapshotBytes } from "../../tables/snapshot.ts";
import type { StagePlan } from "../manifest.ts";
import { builtInDefinition } from "./defaults.ts";
import { plainBytes, plainTable, snapshotsOf } from "./plain-table.ts";
import type { Pair } from "./wiring.ts";

export type Files = readonly [was: RawInput, is: RawInput];

export type Reading =
  | {
      found: "rows";
      rows: RowChanges;
      time: string | undefined;
      /** The files that lie between the two. */
      halfway(): Record<"onlyAppended" | "onlyRevised", Uint8Array>;
      /** Each version makes sense only with its own study's settings. */
      withOwnSettings?: boolean;
    }
  | { found: "the same result" | "the same rows" | "no table" }
  | { found: "other columns"; gained: string[]; lost: string[] };

export const sizeOf = ({ appended, inserted, removed, revised }: RowChanges): number =>
  appended.length + inserted.length + removed.length + revised.length;

export const isReader = ({ code, inputs, settings }: StagePlan): boolean =>
  /^read[A-Z]/.test(code.builtIn ?? "") &&
  Object.keys(inputs).length === 1 &&
  !/"\$":"(?!number)/.test(JSON.stringify(settings));

interface Read {
  result: string;
  /** Absent unless it read exactly one. */
  table?: Snapshot;
}

async function readWith(plan: StagePlan, file: RawInput, library: Library): Promise<Read | undefined> {
  const definition = builtInDefinition(library, plan.code.builtIn);
  if (!definition) return undefined;
  const tables: Snapshot[] = [];
  const value = { ...file, onRead: (table: Snapshot) => tables.push(table) };
  const settings = decode(JSON.stringify(plan.settings), { blob: () => new Uint8Array(), code: () => null });
  const given = [{ slot: Object.keys(plan.inputs)[0]!, value, origin: file.origin }];
  try {
    const context = contextOf(definition.inputs, given, { settings, seed: plan.seed, warn: () => {} });
    const { value, files = {} } = await runDirectly(definition, context);
    const result = encode([value ?? null, Object.values(files).map(digestOf)]).text;
    return { result, table: tables.length === 1 ? tables[0] : undefined };
  } catch (error) {
    if (isBadInput(error)) return undefined;
    throw error;
  }
}

function compared(then: Read | undefined, now: Read | undefined): (Reading & { size: number }) | undefined {
  if (!then || !now) return undefined;
  const rows = then.table && now.table && rowChanges(then.table, now.table);
  if (!rows || sizeOf(rows) === 0)
    return then.result === now.result ? { found: "the same result", size: 0 } : undefined;
  const halfway = (): Record<"onlyAppended" | "onlyRevised", Uint8Array> => {
    const { onlyAppended, onlyRevised } = halfwayTables(then.table!, now.table!, rows);
    return { onlyAppended: snapshotBytes(onlyAppended), onlyRevised: snapshotBytes(onlyRevised) };
  };
  return { found: "rows", rows, time: now.table!.time, halfway, size: sizeOf(rows) };
}

/**
 * If the reader's settings changed too, both files are read with the later ones, so that the settings answer for their
 * own effect. Only if the files then differ more, as when a column was renamed, do the settings go with the file.
 */
export async function byReader(
  [earlier, later]: Pair,
  [was, is]: Files,
  library: Library,
): Promise<Reading | undefined> {
  const now = await readWith(later, is, library);
  const alike = compared(await readWith(later, was, library), now);
  if (JSON.stringify([earlier.settings, earlier.code.builtIn]) === JSON.stringify([later.settings, later.code.builtIn]))
    return alike;
  const own = compared(await readWith(earlier, was, library), now);
  if (alike && !(own && own.size < alike.size)) return alike;
  return own?.found === "rows" ? { ...own, withOwnSettings: true } : own;
}

export async function asPlainTables([was, is]: Files): Promise<Reading> {
  const [earlier, later] = [await plainTable(was), await plainTable(is)];
  if (!earlier || !later) return { found: "no table" };
  const gained = later.header.filter((name) => !earlier.header.includes(name));
  const lost = earlier.header.filter((name) => !later.header.includes(name));
  if (gained.length === later.header.length) return { found: "no table" };
  if (gained.length + lost.length > 0) return { found: "other columns", gained, lost };
  const [then, now] = snapshotsOf([earlier, later]);
  const rows = rowChanges(then, now);
  if (sizeOf(rows) === 0) return { found: "the same rows" };
  const appended = new Set(rows.appended);
  const halfway = (): Record<"onlyAppended" | "onlyRevised", Uint8Array> => ({
    onlyAppended: plainBytes([earlier, later], [...then.rows, ...appended]),
    onlyRevised: plainBytes(
      [earlier, later],
      now.rows.filter((row) => !appended.has(row)),
    ),
  });
  return { found: "rows", rows, time: now.time, halfway };
}
