// All that the likelihood needs of the histories, so that its cost does not grow with the number of birds.
import { ADULT } from "./encounters.ts";
import type { MultistateHistories } from "./histories.ts";

export interface Extensions {
  trapDependence: boolean;
  transience: boolean;
  handRearing: boolean;
}

/** Years and colonies are positions in their lists, from 0. */
export interface Cell {
  handReared: boolean;
  year: number;
  colony: number;
  age: number;
  /** The birds' next encounter, or null for never. */
  next: { year: number; colony: number } | null;
  /** With transience: this is the first release of birds marked as adults, which may be passing through. */
  newcomers: boolean;
  count: number;
}

export interface MArray {
  colonies: string[];
  years: number[];
  extensions: Extensions;
  /** Only those that hold birds. */
  cells: Cell[];
}

/** Each encounter before the last year is a release. */
export function mArrayOf(
  { colonies, years, histories }: Pick<MultistateHistories, "colonies" | "years" | "histories">,
  extensions: Extensions,
): MArray {
  const cells = new Map<string, Cell>();
  for (const { markingAge, handReared, at, count } of histories) {
    const encounters = at.flatMap((place, year) => (place > 0 ? [{ year, colony: place - 1 }] : []));
    for (const [k, { year, colony }] of encounters.entries()) {
      if (year === years.length - 1) continue;
      const cell = {
        handReared: extensions.handRearing && handReared,
        year,
        colony,
        age: Math.min(ADULT, markingAge + year - encounters[0]!.year),
        next: encounters[k + 1] ?? null,
        newcomers: extensions.transience && k === 0 && markingAge === ADULT,
      };
      const key = JSON.stringify(cell);
      if (!cells.has(key)) cells.set(key, { ...cell, count: 0 });
      cells.get(key)!.count += count;
    }
  }
  const order = ({ handReared, year, colony, age, next, newcomers }: Cell): number[] =>
    [handReared, year, colony, age, next?.year ?? years.length, next?.colony ?? 0, newcomers].map(Number);
  const sorted = [...cells.values()]
    .map((cell) => ({ cell, key: order(cell) }))
    .sort((a, b) => a.key.map((part, i) => part - b.key[i]!).find(Boolean) ?? 0);
  return { colonies, years, extensions, cells: sorted.map(({ cell }) => cell) };
}

export function extensionNames({ trapDependence, transience, handRearing }: Extensions): string[] {
  const names = { "trap-dependence": trapDependence, transience, "hand-rearing": handRearing };
  return Object.entries(names).flatMap(([name, used]) => (used ? [name] : []));
}
