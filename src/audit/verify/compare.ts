// How far a recomputed file or value is from the one that was released.
import { parse } from "csv-parse/sync";
import { joinPath } from "../../engine/encoding.ts";

export interface Difference {
  /** A place in the file or value. */
  at: string;
  released: string;
  recomputed: string;
  /** Over the larger of the two. Infinite where text or shape differs. */
  relative: number;
}

const NUMBER = /(-?\d+(?:\.\d+)?(?:e[+-]?\d+)?)/i;
/** A sum that should be zero is rounding noise, whose relative change means nothing. */
const NOISE = 1e-3;

const shown = (value: unknown): string => {
  const text = typeof value === "string" ? value : (JSON.stringify(value) ?? "nothing");
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
};

const isSentence = (cell: string): boolean => /\S+ \S+ \S+/.test(cell);
const isWording = (cell: string): boolean => cell === "" || Number.isNaN(Number(cell));

class Comparison {
  largest: Difference | undefined;
  /** Counts, years and clock times are not subject to rounding, so no tolerance excuses one that differs. */
  wholeNumbersDiffer = false;

  /** `ignoreWording` passes over cells of a table that hold sentences, such as warnings. */
  constructor(readonly ignoreWording: boolean) {}

  note(at: () => string, released: unknown, recomputed: unknown, relative = Number.POSITIVE_INFINITY): void {
    if (this.largest && relative <= this.largest.relative) return;
    this.largest = { at: at(), released: shown(released), recomputed: shown(recomputed), relative };
  }

  numbers(at: () => string, a: number, b: number): void {
    if (a === b) return;
    this.wholeNumbersDiffer ||= Number.isSafeInteger(a) && Number.isSafeInteger(b);
    this.note(at, a, b, Math.abs(a - b) / Math.max(Math.abs(a), Math.abs(b), NOISE) || Number.POSITIVE_INFINITY);
  }

  /** Numbers within the text are compared as numbers. */
  texts(at: () => string, a: string, b: string): void {
    if (a === b) return;
    const [left, right] = [a.split(NUMBER), b.split(NUMBER)];
    const words = left.findIndex((part, i) => i % 2 === 0 && part !== right[i]);
    if (words >= 0 || left.length !== right.length) {
      const from = Math.max(0, [...a].findIndex((character, i) => character !== b[i]) - 20);
      this.note(at, a.slice(from), b.slice(from));
    } else for (let i = 1; i < left.length; i += 2) this.numbers(at, Number(left[i]), Number(right[i]));
  }

  values(path: (string | number)[], a: unknown, b: unknown): void {
    const at = (): string => joinPath(path) || "the whole";
    if (typeof a === "number" && typeof b === "number") this.numbers(at, a, b);
    else if (typeof a === "string" && typeof b === "string") this.texts(at, a, b);
    else if (a && b && typeof a === "object" && typeof b === "object") {
      for (const key of new Set([...Object.keys(a), ...Object.keys(b)]))
        this.values([...path, Array.isArray(a) ? Number(key) : key], a[key as never], b[key as never]);
    } else if (a !== b) this.note(at, a, b);
  }

  /** By the names of the released columns, since a later version may add some. */
  tables(a: string[][], b: string[][]): void {
    if (a.length !== b.length) this.note(() => "the number of rows", a.length - 1, b.length - 1);
    const places = (a[0] ?? []).map((name, j) => (b[0]?.[j] === name ? j : (b[0] ?? []).indexOf(name)));
    for (const [i, row] of a.slice(0, b.length).entries()) {
      for (const [j, cell] of row.entries()) {
        const other = b[i]![places[j] ?? j] ?? "nothing";
        if (this.ignoreWording && [cell, other].some(isSentence) && [cell, other].every(isWording)) continue;
        this.texts(() => `row ${i + 1}, column ${a[0]![j] ?? j + 1}`, cell, other);
      }
    }
  }
}

function textOf(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function parsed<T>(texts: readonly string[], read: (text: string) => T): [T, T] | undefined {
  try {
    return [read(texts[0]!), read(texts[1]!)];
  } catch {
    return undefined;
  }
}

/** The largest difference, if there is any in the numbers or the text. */
export function compareFiles(
  name: string,
  released: Uint8Array,
  recomputed: Uint8Array,
  { ignoreWording = false } = {},
): Pick<Comparison, "largest" | "wholeNumbersDiffer"> {
  const comparison = new Comparison(ignoreWording);
  const [a, b] = [textOf(released), textOf(recomputed)];
  if (a === undefined || b === undefined) {
    const byte = released.findIndex((value, i) => value !== recomputed[i]);
    comparison.note(
      () => `byte ${byte < 0 ? released.length : byte}`,
      released[byte],
      recomputed[byte < 0 ? released.length : byte],
    );
    return comparison;
  }
  const tables = name.endsWith(".csv") && parsed([a, b], (text) => parse(text, { relaxColumnCount: true }));
  const values = name.endsWith(".json") && parsed([a, b], JSON.parse);
  if (tables) comparison.tables(...tables);
  else if (values) comparison.values([], ...values);
  else {
    const [left, right] = [a.split("\n"), b.split("\n")];
    for (let i = 0; i < Math.max(left.length, right.length); i++)
      comparison.texts(() => `line ${i + 1}`, left[i] ?? "nothing", right[i] ?? "nothing");
  }
  return comparison;
}
