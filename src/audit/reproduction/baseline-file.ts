import { join } from "node:path";
import { readIfPresent } from "../../engine/store/files.ts";
import { amount, numberWhere, orMissing, text } from "../../tables/cells.ts";
import { readTable } from "../../tables/read-table.ts";
import { toCsv } from "../../tables/write-csv.ts";
import type { BaselineEntry } from "./drift.ts";
import { BASELINE_NAME } from "./names.ts";

/** The version of the file's layout. docs/reproduction.md describes it. */
const FORMAT = 1;

const columns = {
  format: text.refine((given) => Number(given) === FORMAT, {
    error: `is not format ${FORMAT}, which this version of demersus reads. Upgrade demersus.`,
  }),
  paper: text,
  quantity: text,
  computed: numberWhere(Number.isFinite, "a number"),
  mcse: orMissing(amount),
};

/** Undefined if the study has none. */
export async function readBaseline(
  root: string,
  warn: (message: string) => void,
): Promise<BaselineEntry[] | undefined> {
  const bytes = readIfPresent(join(root, BASELINE_NAME));
  return bytes && (await readTable({ path: BASELINE_NAME, bytes }, { columns, key: ["paper", "quantity"] }, warn)).rows;
}

export function baselineText(entries: readonly BaselineEntry[]): string {
  return toCsv(entries, {
    format: () => FORMAT,
    paper: (row) => row.paper,
    quantity: (row) => row.quantity,
    computed: (row) => row.computed,
    mcse: (row) => row.mcse,
  });
}
