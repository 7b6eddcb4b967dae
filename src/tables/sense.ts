// Cells that are valid and yet probably wrong. These are warnings: only the user can tell.
import type { Column } from "./column.ts";
import { tally } from "./compact.ts";
import { type Ranking, sortRows } from "./order.ts";
import { nearMiss, type Problems, quoted } from "./problems.ts";

/** The nearest values on each side that a value is compared with. */
const REACH = 2;
/** A slip of units is a factor of 1000. Real series vary too, so it shows as at least this against their median… */
const FROM_MEDIAN = 200;
/** …and this against the nearest of them in size. */
const FROM_NEAREST = 20;

export interface Sense {
  /** The valid rows, and the line of every row. */
  rows: Int32Array;
  lines: Int32Array;
  doubts: Problems;
}

/** Within each series, in order of time. Zeros and blanks are nobody's neighbours. */
export function doubtMagnitudes(
  column: Column,
  series: readonly Ranking[],
  time: Ranking,
  { rows, lines, doubts }: Sense,
): void {
  const valueAt = (row: number): number => column.values[column.cells[row]!] as number;
  // An index that takes both signs passes through zero, so only a value far above all its others is odd.
  const seriesOf = (row: number): string => series.map(({ of }) => of(row)).join();
  const signed = new Set(
    Array.from(
      rows.filter((row) => valueAt(row) < 0),
      seriesOf,
    ),
  );
  const sizes = new Map([...signed].map((name) => [name, [] as number[]]));
  for (const row of signed.size > 0 ? rows : []) sizes.get(seriesOf(row))?.push(Math.abs(valueAt(row)));
  const middling = new Map([...sizes].map(([name, all]) => [name, all.sort((a, b) => a - b)[all.length >> 1]!]));
  const order = sortRows(
    rows.filter((row) => valueAt(row) > 0),
    [...series, time],
  );
  for (const [i, row] of order.entries()) {
    const neighbours = [...order.subarray(Math.max(0, i - REACH), i + REACH + 1)]
      .filter((other) => other !== row && series.every(({ of }) => of(other) === of(row)))
      .map(valueAt)
      .sort((a, b) => a - b);
    if (neighbours.length < REACH) continue;
    const value = valueAt(row);
    const [least, most] = [neighbours[0]!, neighbours.at(-1)!];
    const median = Math.sqrt(neighbours[(neighbours.length - 1) >> 1]! * neighbours[neighbours.length >> 1]!);
    const high = value >= FROM_MEDIAN * median && value >= FROM_NEAREST * most;
    const low = value <= median / FROM_MEDIAN && value <= least / FROM_NEAREST;
    if (!high && !low) continue;
    if (signed.has(seriesOf(row)) && (low || value < FROM_MEDIAN * middling.get(seriesOf(row))!)) continue;
    const factor = Number((high ? value / median : median / value).toPrecision(2));
    const message = `${value} is about ${factor} times ${high ? "larger" : "smaller"} than its neighbours (${least} to ${most}). Check its units and its decimal mark.`;
    doubts.add({ line: lines[row], column: column.placeOf(row), message }, "magnitude");
  }
}

/** No survey or count that is worth using has a CV above this. */
const LARGEST_CV = 2;

export function doubtPercentages({ values, cells, placeOf }: Column, { rows, lines, doubts }: Sense): void {
  const cvAt = (row: number): number => values[cells[row]!] as number;
  const large = rows.filter((row) => cvAt(row) > LARGEST_CV).sort();
  for (const row of large) {
    const cv = cvAt(large[0]!);
    const message = `${cv} is taken as a CV of ${Number((100 * cv).toPrecision(12))}%. If it is a percentage, write it as ${Number((cv / 100).toPrecision(12))}.`;
    doubts.add({ line: lines[row], column: placeOf(row), message });
  }
}

const MOST_NAMES_COMPARED = 300;

/** A name that is a letter or two from a commoner one. Names that differ in a number, as series do, are left alone. */
export function doubtSpellings(column: Column, fold: (name: string) => string, { lines, doubts }: Sense): void {
  const counts = new Map<unknown, number>();
  for (const [i, count] of tally(column.cells, column.values.length).entries()) {
    const name = column.values[i];
    if (typeof name === "string") counts.set(name, (counts.get(name) ?? 0) + count);
  }
  const names = ([...counts.keys()] as string[])
    .sort((a, b) => counts.get(b)! - counts.get(a)!)
    .slice(0, MOST_NAMES_COMPARED);
  const stems = names.map((name) => fold(name).replace(/\d+|_.$/g, ""));
  const messages = new Map<unknown, string>();
  for (const [i, name] of names.entries()) {
    const meant = names[stems.indexOf(nearMiss(stems[i]!, stems.slice(0, i)) ?? "\0")];
    if (meant === undefined || stems.indexOf(stems[i]!) < i || counts.get(name) === counts.get(meant)) continue;
    messages.set(
      name,
      `${quoted(name)} is taken as a name of its own. Did you mean ${quoted(meant)}? If so, correct it, or map it with the setting codes (--code).`,
    );
  }
  for (let i = 0; messages.size > 0 && i < column.cells.length; i++) {
    const message = messages.get(column.values[column.cells[i]!]);
    if (message) doubts.add({ line: lines[i], column: column.placeOf(i), message });
  }
}

/** A spreadsheet drops leading zeros, which would turn one animal into two. */
export function doubtLostZeros({ values, cells, place }: Column, { lines, doubts }: Sense): void {
  const padded = new Map<unknown, string>();
  for (const value of values) {
    if (typeof value === "string" && /^0+\d+$/.test(value)) padded.set(value.replace(/^0+/, ""), value);
  }
  const twins = padded.size > 0 ? values.map((value) => padded.get(value)) : [];
  for (let row = 0; twins.length > 0 && row < cells.length; row++) {
    const twin = twins[cells[row]!];
    if (twin === undefined) continue;
    const message = `${quoted(String(values[cells[row]!]))} is not taken to be ${quoted(twin)}. If a spreadsheet has dropped its zeros, export it again with the column set to text.`;
    doubts.add({ line: lines[row], column: place, message }, "zeros");
  }
}
