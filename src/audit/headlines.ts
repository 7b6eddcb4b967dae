// A stage's `headlines.csv` holds the numbers that `run` prints last, and that `diff` and `bridge` follow.
import { parse } from "csv-parse/sync";
import type { Origin } from "../engine/origin.ts";
import type { StageReport } from "../engine/stage-report.ts";
import { type ResultRecord, Store } from "../engine/store/store.ts";
import type { Study } from "../engine/study/load.ts";
import { groupBy } from "../numerics/group-by.ts";
import { listed } from "./wording.ts";

export const HEADLINES = "headlines.csv";

/** A number that the file leaves blank is NaN. */
export interface Headline {
  stage: string;
  /** No two of one stage are the same: where the file repeats a name, what tells its rows apart is added. */
  quantity: string;
  label: string;
  estimate: number;
  lower: number;
  upper: number;
  mcse: number;
  simulated: boolean;
  converged: boolean;
  /** A title that can be read aloud. */
  words?: string;
  /** Whether a bridge shows it without being asked. */
  lead?: boolean;
  fit?: string;
  /** The years that it spans, as "2012 to 2022". */
  years?: string;
}

export type Cells = Record<string, string | undefined>;
export type HeadlineRow = Headline & { cells: Cells };
type Warn = (message: string) => void;

const NUMBERS = ["estimate", "lower", "upper", "mcse"];
/** These can change while a row stays the same quantity. */
const NOT_NAMES = [...NUMBERS, "", "origin", "converged", "caveats", "lead", "interval", "first_year", "last_year"];

/** As R, pandas and Excel write them. */
export const isFalse = (cell: string | undefined): boolean => /^(false|f|no|0)$/i.test(cell ?? "");
const isBlank = (cell: string | undefined): boolean => /^(NA|NaN|null)?$/i.test(cell ?? "");

function tableIn(bytes: Uint8Array, complain: Warn): { rows: Cells[]; decimalComma: boolean } {
  const text = new TextDecoder(bytes[0] === 0xff ? "utf-16le" : "utf-8").decode(bytes).replace(/\r\n?/g, "\n");
  const top = text.trimStart().split("\n", 1)[0]!;
  const delimiter = [",", ";", "\t"].find((it) => top.includes(it)) ?? ",";
  const options = { delimiter, relaxColumnCount: true, relaxQuotes: true, skipEmptyLines: true };
  let records: string[][];
  try {
    records = parse(text, options);
  } catch {
    complain("a quotation mark is never closed, so the rows from there on are left out");
    records = parse(text, { ...options, skipRecordsWithError: true });
  }
  const [header = [], ...body] = records.map((cells) => cells.map((cell) => cell.trim()));
  const names = header.map((name) => name.toLowerCase());
  const lacking = ["quantity", "estimate"].filter((name) => !names.includes(name));
  if (lacking.length > 0) complain(`it has no column ${lacking.join(" or ")}`);
  const rows = (lacking.includes("quantity") ? [] : body).flatMap((cells, i): Cells[] => {
    const row = Object.fromEntries(names.map((name, j) => [name, cells[j]]));
    if (cells.slice(names.length).some(Boolean)) complain(`row ${i + 2} has more cells than the header`);
    if (!row.quantity && cells.some(Boolean)) complain(`row ${i + 2} has no quantity, and is left out`);
    return row.quantity ? [row] : [];
  });
  return { rows, decimalComma: delimiter === ";" };
}

/** For each of the rows that share a quantity, the fewest of its other cells that no other has. */
function distinctions(same: readonly Cells[], complain: Warn): string[] {
  const kinds = (names: readonly string[]): number => groupBy(same, (row) => names.map((name) => row[name])).length;
  const isNumber = (name: string): boolean => same.every((row) => /^-?\d*\.\d/.test(row[name]!));
  const chosen: string[] = [];
  for (const name of Object.keys(same[0]!).filter((it) => !NOT_NAMES.includes(it) && !isNumber(it)))
    if (kinds([...chosen, name]) > kinds(chosen)) chosen.push(name);
  if (kinds(chosen) === same.length) return same.map((row) => chosen.map((name) => row[name]).join(", "));
  complain(`${same.length} rows are named ${same[0]!.quantity}, and only their order tells them apart`);
  return same.map((_, i) => String(i + 1));
}

/** Each with all its columns, as written. What cannot be read is a warning. */
export function parseHeadlines(bytes: Uint8Array, stage: string, origin: Origin, warn: Warn = () => {}): HeadlineRow[] {
  const complaints: string[] = [];
  const complain = (clause: string): void => void complaints.push(clause);
  const { rows, decimalComma } = tableIn(bytes, complain);
  const apart = new Map<Cells, string>();
  for (const same of groupBy(rows, (row) => row.quantity).filter(({ length }) => length > 1))
    for (const [i, name] of distinctions(same, complain).entries()) apart.set(same[i]!, ` (${name})`);

  const headlines = rows.map((cells): HeadlineRow => {
    const [estimate, lower, upper, mcse] = NUMBERS.map((name) => {
      if (isBlank(cells[name])) return Number.NaN;
      const value = Number(cells[name]!.replace(/inf$/i, "Infinity").replace(",", decimalComma ? "." : ","));
      if (Number.isNaN(value)) complain(`the ${name} of ${cells.quantity}, "${cells[name]}", is not a number`);
      return value;
    }) as [number, number, number, number];
    const suffix = apart.get(cells) ?? "";
    return {
      stage,
      quantity: cells.quantity + suffix,
      label: [cells.label || cells.quantity, cells.distribution, cells.fit].filter(Boolean).join(", ") + suffix,
      ...{ estimate, lower, upper, mcse },
      simulated: (cells.origin || origin) === "simulated",
      converged: !isFalse(cells.converged),
      words: cells.words || undefined,
      lead: isBlank(cells.lead) ? undefined : !isFalse(cells.lead),
      fit: cells.fit || undefined,
      years: [cells.first_year, cells.last_year].filter((year) => !isBlank(year)).join(" to ") || undefined,
      cells,
    };
  });
  if (complaints.length > 0)
    warn(`${stage}: In ${HEADLINES}, ${listed(complaints, 3)}. Give each row its own quantity, and an estimate.`);
  return headlines;
}

function headlineRows({ files, fingerprint, origin }: ResultRecord, store: Store, warn?: Warn): HeadlineRow[] {
  const digest = files[HEADLINES];
  return digest === undefined ? [] : parseHeadlines(store.get(digest), fingerprint.stage, origin, warn);
}

export const withoutCells = ({ cells: _, ...headline }: HeadlineRow): Headline => headline;

export function headlinesIn(results: readonly ResultRecord[], store: Store, warn?: Warn): Headline[] {
  return results.flatMap((result) => headlineRows(result, store, warn)).map(withoutCells);
}

export function headlinesOfRun({ folder }: Study, reports: readonly StageReport[], warn: Warn): HeadlineRow[] {
  const store = new Store(folder.store);
  return reports.flatMap((report) => {
    const result = "key" in report && report.files.some((file) => file.endsWith(HEADLINES)) && store.peek(report.key);
    return typeof result === "object" ? headlineRows(result, store, warn) : [];
  });
}

type Named = Pick<Headline, "stage" | "quantity">;

export function sameHeadline<T extends Named>(among: readonly T[], { stage, quantity }: Named): T | undefined {
  return among.find((it) => it.stage === stage && it.quantity === quantity);
}

/** A title for each, with its stage if another has the same title. */
export function titlesOf<T extends Named>(headlines: readonly T[], titleOf: (headline: T) => string): Map<T, string> {
  const groups = groupBy(headlines, titleOf).flatMap((same) => {
    const byStage = groupBy(same, ({ stage }) => stage).length === same.length;
    const apart = (it: T): string => (byStage ? `${titleOf(it)} of ${it.stage}` : `${it.quantity} of ${it.stage}`);
    return same.map((it): [T, string] => [it, same.length > 1 ? apart(it) : titleOf(it)]);
  });
  return new Map(groups);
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
