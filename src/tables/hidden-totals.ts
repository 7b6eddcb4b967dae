// A total that is read as a colony, under a name such as "Western Cape" or "Total", would count its colonies twice.
import type { Column } from "./column.ts";
import { skipping } from "./format.ts";
import { listed, quoted } from "./problems.ts";
import type { Sense } from "./sense.ts";
import { isTotal } from "./wide.ts";

/** Small counts add up by chance, so a total must be at least this large, at least this often. */
const TELLING = { size: 10, times: 3 };
const MOST_SERIES = 300;

interface Series {
  label: string;
  /** Its first row in the file. */
  row: number;
  counts: Map<unknown, number>;
}

/**
 * Most long tables keep a row called "Total", since they may be of the whole alone. Among other names it is odd.
 * `named` have had their warning.
 */
export function doubtNamedTotals(
  { name, named }: { name: string; named: readonly string[] },
  { values, cells, placeOf }: Column,
  { rows, lines, doubts }: Sense,
): void {
  const totals = values.map((value) => typeof value === "string" && isTotal(value) && !named.includes(value));
  if (!totals.includes(true) || !totals.includes(false)) return;
  for (const row of rows.filter((it) => totals[cells[it]!]).sort()) {
    const label = String(values[cells[row]!]);
    const message = `${quoted(label)} is read as a ${name} of its own. If it is the total of others, set ${skipping(name, label)}.`;
    doubts.add({ line: lines[row], column: placeOf(row), message });
  }
}

/** Names each series that is the sum of the two or more that stand next before it, or next after it, and returns their labels. */
export function doubtHiddenTotals(
  { name, labels, times, values }: { name: string; labels: Column; times: Column; values: Column },
  { rows, lines, doubts }: Sense,
): string[] {
  const at = (column: Column, row: number): unknown => column.values[column.cells[row]!];
  const byLabel = new Map<string, Series>();
  for (const row of rows.toSorted()) {
    const [label, count] = [String(at(labels, row)), at(values, row)];
    if (!byLabel.has(label)) byLabel.set(label, { label, row, counts: new Map() });
    if (typeof count === "number") byLabel.get(label)!.counts.set(at(times, row), count);
  }
  if (byLabel.size > MOST_SERIES) return [];
  const all = [...byLabel.values()];
  const totals = new Set<Series>();
  const others = (among: Series[]): Series[] => among.filter((it) => !totals.has(it));
  for (const [i, series] of all.entries()) {
    const parts =
      partsOf(series, others(all.slice(0, i)).reverse())?.reverse() ??
      partsOf(series, all.slice(i + 1)) ??
      partsOf(series, others(all.filter((it) => it !== series)));
    if (!parts) continue;
    totals.add(series);
    const { label, row } = series;
    const names = listed(
      parts.map((it) => quoted(it.label)),
      5,
    );
    const message = `${quoted(label)} is read as a ${name} of its own, but it is the sum of ${names}. If it is their total, set ${skipping(name, label)}.`;
    doubts.add({ line: lines[row], column: labels.placeOf(row), message });
  }
  return [...totals].map(({ label }) => label);
}

/** The first few of the candidates, if they add up to the series at every time. */
function partsOf({ counts }: Series, candidates: readonly Series[]): Series[] | undefined {
  const left = [...counts].map(([time, total]) => ({ time, total, rest: total, parts: 0 }));
  for (const [i, candidate] of candidates.entries()) {
    for (const it of left) {
      const count = candidate.counts.get(it.time) ?? 0;
      it.rest -= count;
      it.parts += Number(count > 0);
    }
    // A placeholder such as 0.1 may or may not have been added in.
    if (left.some(({ rest }) => rest < -0.5)) return undefined;
    if (left.some(({ rest }) => rest > 0.5)) continue;
    const telling = left.filter(({ total, parts }) => total >= TELLING.size && parts > 1);
    return telling.length >= TELLING.times ? candidates.slice(0, i + 1) : undefined;
  }
  return undefined;
}
