// Rows that share a key: entered twice, in conflict, or the parts of one count.
import type { Column } from "./column.ts";
import { mapping, summing } from "./format.ts";
import type { Grid } from "./grid.ts";
import type { Ranking } from "./order.ts";
import { listed, type Problems, quoted } from "./problems.ts";
import { codeKey, type RawCell } from "./source.ts";
import type { Columns, TableSchema } from "./table.ts";
import { isRemark, likeliestFor } from "./usual-names.ts";
import { additiveOf } from "./wanted.ts";
import { isRowNumbers } from "./wide.ts";

export interface Reading {
  schema: TableSchema<Columns>;
  grid: Grid;
  columns: ReadonlyMap<string, Column>;
  rankings: ReadonlyMap<string, Ranking>;
  lines: Int32Array;
  problems: Problems;
  doubts: Problems;
}

interface Repeat {
  row: number;
  first: number;
  line: number;
  /** The columns that are read and that the two rows disagree on. */
  differing: string[];
}

export function mayRepeat({ schema, columns }: Reading, row: number): boolean {
  if (typeof schema.mayRepeat !== "function") return schema.mayRepeat ?? false;
  return schema.mayRepeat(
    Object.fromEntries([...columns].map(([name, { values, cells }]) => [name, values[cells[row]!]])),
  );
}

/** A row that is entered twice counts once. Two rows that disagree about one thing are a problem. */
export async function withoutRepeats(sorted: Int32Array, reading: Reading): Promise<Int32Array> {
  const { schema, rankings, lines } = reading;
  if (schema.mayRepeat === true) return sorted;
  const repeats: Repeat[] = [];
  let previous: number | undefined;
  const rows = sorted.filter((row) => {
    if (mayRepeat(reading, row)) return true;
    const other = previous;
    if (
      other === undefined ||
      schema.key.some((name) => rankings.get(name)!.of(row) !== rankings.get(name)!.of(other))
    ) {
      previous = row;
      return true;
    }
    const differing = [...rankings].flatMap(([name, { of }]) => (of(row) === of(other) ? [] : name));
    const [first, line] = [Math.min(lines[row]!, lines[other]!), Math.max(lines[row]!, lines[other]!)];
    repeats.push({ row, first, line, differing });
    return false;
  });
  if (repeats.length > 0)
    await report(
      repeats.sort((a, b) => a.line - b.line),
      reading,
    );
  return rows;
}

async function report(repeats: readonly Repeat[], reading: Reading): Promise<void> {
  const { schema, grid, columns, problems, doubts } = reading;
  const { header } = grid.layout;
  const key = schema.key.filter((name) => columns.get(name)!.place).join(", ");
  const apart = await unreadDifferences(repeats, grid);
  const parts = repeats.filter((repeat) => apart.has(repeat));
  const conflicts = repeats.filter((repeat) => !apart.has(repeat) && repeat.differing.length > 0);
  const copies = repeats.filter((repeat) => !apart.has(repeat) && repeat.differing.length === 0);
  const place = columns.get(schema.key.find((it) => columns.get(it)!.place) ?? "")?.place;
  const add = (to: Problems, alike: readonly Repeat[], text: (repeat: Repeat) => string): void => {
    const [kind, column] = alike === copies ? ["copy"] : [alike === parts ? "part" : "conflict", place];
    for (const repeat of alike)
      to.addAlike({ line: repeat.line, column, message: text(repeat) }, kind, alike === parts ? 1 : undefined);
  };
  add(doubts, copies, ({ first, line, row }) =>
    first === line
      ? `Two columns stand for the same ${grid.layout.spread?.names}, and count once. Remove ${quoted(columns.get(grid.layout.spread!.names)!.placeOf(row)!.name!)}.`
      : `This row repeats line ${first}, and counts once. Remove it.`,
  );
  add(problems, conflicts, ({ first, line, differing }) =>
    first === line
      ? `Two columns stand for the same ${grid.layout.spread?.names}. Keep one of the two: they disagree on this row.`
      : `This row has the same ${key} as line ${first}. Keep one of the two: they disagree on ${differing.join(", ")}.`,
  );

  const disagree = parts.some(({ differing }) => differing.length > 0);
  add(disagree ? problems : doubts, parts, (repeat) => {
    const indices = apart.get(repeat)!;
    const headers = indices.map((i) => header.cells[i]!);
    const lacking = schema.key.find((name) => !columns.get(name)!.place);
    const likeliest = header.cells[likeliestFor(lacking ?? "colony", header.cells, indices) ?? indices[0]!]!;
    const remedies = [
      ...(additiveOf(schema).length > 0 ? [`To add such rows up, set ${summing(likeliest)}.`] : []),
      ...(lacking ? [`If each is another ${lacking}, set ${mapping(lacking, likeliest)}.`] : []),
      "To leave some out, use the setting skip (--skip).",
    ];
    const outcome = disagree ? "" : " It counts once, since the columns that are read agree.";
    return `This row has the same ${key} as line ${repeat.first}, but they differ in ${listed(headers.map(quoted))}.${outcome} ${remedies.join(" ")}`;
  });
}

/** For each repeat, the columns that are not read and that tell its two rows apart, if any do. */
async function unreadDifferences(repeats: readonly Repeat[], { source, layout }: Grid): Promise<Map<Repeat, number[]>> {
  const unread = layout.unread.filter(
    (i) => !isRemark(layout.header.cells[i]!) && !isRowNumbers(layout.header.cells[i]!),
  );
  const apart = new Map<Repeat, number[]>();
  if (unread.length === 0) return apart;
  const rows = new Map<number, RawCell[]>(repeats.flatMap(({ first, line }) => [first, line].map((it) => [it, []])));
  await source.read({
    row(cells, line) {
      rows.get(line)?.push(...unread.map((i) => cells[i] ?? ""));
    },
  });
  // The column with fewest values comes first: a record number differs on every line, and explains nothing.
  const spread = unread.map((_, k) => new Set([...rows.values()].map((cells) => cells[k])).size);
  for (const repeat of repeats) {
    const [one, other] = [rows.get(repeat.first)!, rows.get(repeat.line)!];
    const differing = [...unread.keys()]
      .filter((k) => codeKey(one[k] ?? "") !== codeKey(other[k] ?? ""))
      .sort((j, k) => spread[j]! - spread[k]!);
    if (differing.length > 0)
      apart.set(
        repeat,
        differing.map((k) => unread[k]!),
      );
  }
  return apart;
}
