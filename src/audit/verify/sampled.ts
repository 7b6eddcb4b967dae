// Whether two samples of one result agree, by the Monte Carlo errors that its tables give.
import { parse } from "csv-parse/sync";
import type { Difference } from "./compare.ts";

/** Combined Monte Carlo errors. They are themselves estimates, and hundreds of numbers must pass under any seed. */
export const MOST_ERRORS = 5;

type Row = Record<string, string>;

export interface SampledComparison {
  /** How many numbers with a Monte Carlo error have moved. */
  moved: number;
  /** The one that has moved by the most combined errors. */
  furthest?: Difference & { errors: number };
  /** One that has moved or gone, and has no error to excuse it. */
  unexcused?: Difference;
}

/** What a column named `mcse` is the error of. */
const ESTIMATES = ["estimate", "mean", "computed", "value", "ratio", "median"];

const numberIn = (cell: string | undefined): number => (cell?.trim() ? Number(cell) : Number.NaN);

/** By column: how to find its Monte Carlo error in a row. */
function errorsAmong(names: readonly string[]): Map<string, (row: Row) => number> {
  const errors = new Map<string, (row: Row) => number>();
  if (["mean", "sd", "ess_bulk"].every((name) => names.includes(name)))
    errors.set("mean", (row) => numberIn(row.sd) / Math.sqrt(numberIn(row.ess_bulk)));
  for (const name of names.filter((it) => /^mcse(_|$)|_mcse$/.test(it))) {
    const stem = name.replace(/^mcse_?|_mcse$/, "");
    const of = (stem ? [stem, `${stem}_ratio`] : ESTIMATES).find((it) => names.includes(it));
    if (of) errors.set(of, (row) => numberIn(row[name]));
  }
  if (names.includes("quantity") && names.includes("estimate") && !errors.has("estimate"))
    errors.set("estimate", () => Number.NaN);
  return errors;
}

function rowsIn(bytes: Uint8Array): Row[] {
  try {
    return parse<Row>(Buffer.from(bytes), { columns: true, bom: true, relaxColumnCount: true });
  } catch {
    return [];
  }
}

/** Rows are matched by the names in them, and in order where those repeat. Sentences and verdicts name nothing. */
function matcher(released: readonly Row[], recomputed: readonly Row[]): (row: Row) => Row | undefined {
  const isName = (cell: string): boolean =>
    /^[^ ]+$/.test(cell) && Number.isNaN(Number(cell)) && !/^(true|false)$/i.test(cell);
  const names = Object.keys(released[0]!).filter(
    (name) => name !== "origin" && name in (recomputed[0] ?? {}) && released.every((row) => isName(row[name] ?? "")),
  );
  const keyOf = (row: Row): string =>
    JSON.stringify((names.includes("quantity") ? ["quantity"] : names).map((it) => row[it]));
  const waiting = new Map<string, Row[]>();
  for (const row of recomputed.toReversed()) {
    if (!waiting.has(keyOf(row))) waiting.set(keyOf(row), []);
    waiting.get(keyOf(row))!.push(row);
  }
  return (row) => waiting.get(keyOf(row))?.pop();
}

/** Numbers within the relative `tolerance` have not moved. */
export function compareSampled(released: Uint8Array, recomputed: Uint8Array, tolerance: number): SampledComparison {
  const found: SampledComparison = { moved: 0 };
  const top = Buffer.from(released.subarray(0, released.indexOf(10))).toString();
  if (!/mcse|ess_bulk|quantity/.test(top)) return found;
  const rows = rowsIn(released);
  if (rows.length === 0) return found;
  const errors = errorsAmong(Object.keys(rows[0]!));
  const match = matcher(rows, rowsIn(recomputed));
  for (const [i, was] of rows.entries()) {
    const is = match(was);
    for (const [name, errorIn] of errors) {
      const [a, b] = [numberIn(was[name]), numberIn(is?.[name])];
      const relative = Math.abs(a - b) / Math.max(Math.abs(a), Math.abs(b));
      if (Object.is(a, b) || relative <= tolerance) continue;
      const at = `row ${i + 2}, column ${name}`;
      const difference = {
        at,
        released: was[name] || "nothing",
        recomputed: is?.[name] || "nothing",
        relative: relative || Infinity,
      };
      const error = Math.hypot(errorIn(was) || 0, (is && errorIn(is)) || 0);
      // A number that had an error and is now gone is infinitely far off.
      const size = error > 0 ? Math.abs(a - b) / error || Infinity : undefined;
      if (size === undefined) found.unexcused ??= difference;
      else {
        found.moved++;
        if (size > (found.furthest?.errors ?? -1)) found.furthest = { ...difference, errors: size };
      }
    }
  }
  return found;
}
