// A stage's `headlines.csv` holds the numbers that `run` prints last, and that `diff` and `bridge` follow.
import { parse } from "csv-parse/sync";
import type { ResultRecord, Store } from "../engine/store/store.ts";

export const HEADLINES = "headlines.csv";

/** A number that the file leaves blank is NaN. */
export interface Headline {
  stage: string;
  quantity: string;
  label: string;
  estimate: number;
  lower: number;
  upper: number;
  mcse: number;
  simulated: boolean;
  converged: boolean;
}

export type Cells = Record<string, string | undefined>;

const numberIn = (cell: string | undefined): number => (cell ? Number(cell.replace(/Inf$/, "Infinity")) : Number.NaN);

/** Each with all its columns, as written. */
export function headlineRows(
  { files, fingerprint, origin }: ResultRecord,
  store: Store,
): (Headline & { cells: Cells })[] {
  const digest = files[HEADLINES];
  if (digest === undefined) return [];
  return parse<Cells>(store.get(digest), {
    columns: true,
    relaxColumnCount: true,
    relaxQuotes: true,
    skipRecordsWithError: true,
  })
    .filter((cells) => cells.quantity)
    .map((cells) => ({
      stage: fingerprint.stage,
      quantity: cells.quantity!,
      label: [cells.label ?? cells.quantity, cells.distribution, cells.fit].filter(Boolean).join(", "),
      estimate: numberIn(cells.estimate),
      lower: numberIn(cells.lower),
      upper: numberIn(cells.upper),
      mcse: numberIn(cells.mcse),
      simulated: (cells.origin ?? origin) === "simulated",
      converged: cells.converged !== "false",
      cells,
    }));
}

export function headlinesIn(results: readonly ResultRecord[], store: Store): Headline[] {
  return results.flatMap((result) => headlineRows(result, store)).map(({ cells: _, ...headline }) => headline);
}

export function sameHeadline(among: readonly Headline[], { stage, quantity }: Headline): Headline | undefined {
  return among.find((it) => it.stage === stage && it.quantity === quantity);
}

/** Each number that either list has, with its entry in each. */
export function pairHeadlines(
  before: readonly Headline[],
  after: readonly Headline[],
): { headline: Headline; before?: Headline; after?: Headline }[] {
  return [...after, ...before.filter((it) => !sameHeadline(after, it))].map((headline) => ({
    headline,
    before: sameHeadline(before, headline),
    after: sameHeadline(after, headline),
  }));
}
