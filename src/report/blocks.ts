// A report is sections of blocks, as plain data. Every string is text: only the views make markup.
import type { CsvValue } from "../tables/write-csv.ts";
import { checkFigureId, checkSpec } from "./check-figure.ts";
import { packRows, type Row } from "./figure-data.ts";
import { numberText } from "./words.ts";

/** All that decides how a figure looks. */
export interface Chart {
  id: string;
  rows: Row[];
  /** In Vega-Lite, without its data; or a graph, as `{ dot }`. */
  spec: Record<string, unknown>;
  /** Drawn on the figure itself, so that they go wherever it is copied. */
  cautions: string[];
}

/** An input of the section, or one entry of a keyed input. */
export type Source = string | [input: string, key: string];

/** What anything that shows results has. */
export interface Evidence {
  /** The inputs that it shows, which give it its marks and its lineage. By default, all of the section's. */
  from?: Source[];
  /** Shown on it, besides the marks for simulated input and for a fit that did not converge. */
  cautions: string[];
}

export interface Described extends Evidence {
  /** Names its files, and is unique in the report. */
  id: string;
  caption: string;
  /** For a reader who cannot see it. */
  alt: string;
}

export interface Figure extends Described {
  type: "figure";
  spec: Chart["spec"];
  /** Its rows, packed. */
  data: Uint8Array;
}

/** A figure that something else drew. */
export interface Picture extends Described {
  type: "picture";
  bytes: Uint8Array;
  data?: Uint8Array;
}

export interface Table extends Evidence {
  type: "table";
  caption: string;
  columns: string[];
  rows: string[][];
  /** How many columns, from the left, hold words. */
  textColumns: number;
}

export interface Answers extends Evidence {
  type: "answers";
  answers: { value: string; interval?: string; label: string }[];
}

/** Where one stage's result came from. */
export interface Lineage {
  stage: string;
  /** Those before it, each after its own inputs. */
  stages: string[];
  files: string[];
}

/** Words, with commands as `{ code }` and symbols, in TeX, as `{ math }`. */
export type Text = string | (string | { code: string } | { math: string } | { strong: string })[];

export type Block =
  | { type: "heading"; text: string }
  | { type: "paragraph" | "notice"; text: Text }
  | { type: "list"; items: Text[] }
  | { type: "equation"; tex: string }
  | { type: "lineages"; lineages: Lineage[] }
  | Answers
  | Figure
  | Picture
  | Table;

/** Blocks, nested to any depth. What is false or absent is left out, so `count > 0 && paragraph(…)` works. */
export type Blocks = Block | false | null | undefined | readonly Blocks[];

export interface Section {
  title: string;
  /** What the section found, in a sentence or two. It opens the section. */
  finding?: Evidence & { text: Text };
  blocks: Block[];
}

type Given<T extends Evidence> = Omit<T, "type" | "cautions"> & { cautions?: string[] };

export const paragraph = (text: Text): Block => ({ type: "paragraph", text });

/** A paragraph that the reader must not miss. */
export const notice = (text: Text): Block => ({ type: "notice", text });

/** One equation in TeX, on a line of its own. */
export const equation = (tex: string): Block => ({ type: "equation", tex });

export const list = (items: Text[]): Block[] => (items.length > 0 ? [{ type: "list", items }] : []);

export function flattened(blocks: Blocks): Block[] {
  if (Array.isArray(blocks)) return blocks.flatMap(flattened);
  if (!blocks) return [];
  if (typeof blocks === "object" && "type" in blocks) return [blocks];
  throw new Error(`${JSON.stringify(blocks).slice(0, 60)} is no block. Put words in blocks.paragraph("…").`);
}

/** The blocks under a heading, if there are any. */
export function headed(text: string, blocks: Blocks): Block[] {
  const under = flattened(blocks);
  return under.length > 0 ? [{ type: "heading", text }, ...under] : [];
}

/** The few numbers that a reader should leave with, in large type. */
export function answers(list: Answers["answers"], { from, cautions = [] }: Partial<Evidence> = {}): Block[] {
  return list.length > 0 ? [{ type: "answers", answers: list, from, cautions }] : [];
}

function described({ id, caption, alt, from, cautions = [] }: Given<Described>): Described {
  checkFigureId(id);
  if (!caption || !alt) throw new Error(`The figure "${id}" needs a caption, and alt text that says what it shows.`);
  return { id, caption, alt, from, cautions };
}

/** Nothing, if there are no rows to draw. */
export function figure({ rows, spec, ...given }: Given<Described> & Pick<Chart, "rows" | "spec">): Block[] {
  const about = described(given);
  if (rows.length === 0) return [];
  checkSpec(about.id, spec, rows);
  return [{ type: "figure", ...about, spec, data: packRows(about.id, rows) }];
}

/** `file` holds a PNG or an SVG. `rows`, if there are any, become its data file. */
export function picture(given: Given<Described> & { file: Uint8Array | string; rows?: Row[] }): Block[] {
  const { file, rows = [] } = given;
  const about = described(given);
  const bytes = typeof file === "string" ? new TextEncoder().encode(file) : file;
  return [{ type: "picture", ...about, bytes, data: rows.length > 0 ? packRows(about.id, rows) : undefined }];
}

interface TableContent extends Omit<Given<Table>, "rows" | "textColumns"> {
  /** A number that is not whole is written to three significant digits, or to `decimals` places. */
  rows: readonly (readonly CsvValue[])[];
  decimals?: number;
  /** By default, the leading columns in which no cell starts like a number. */
  textColumns?: number;
}

/** Nothing, if there are no rows to show. */
export function table({ caption, columns, rows, decimals, textColumns, from, cautions = [] }: TableContent): Block[] {
  const ragged = rows.findIndex((row) => row.length !== columns.length);
  if (ragged >= 0) {
    throw new Error(
      `Row ${ragged + 1} of the table "${caption}" must be a list of ${columns.length} cells, one for each column.`,
    );
  }
  if (rows.length === 0) return [];
  const fractional = columns.map((_, i) => rows.some((row) => Number.isFinite(row[i]) && !Number.isInteger(row[i])));
  const texts = rows.map((row) =>
    row.map((cell, i) =>
      typeof cell === "number" ? numberText(cell, fractional[i] ? decimals : 0) : String(cell ?? "–"),
    ),
  );
  const firstNumbers = columns.findIndex((_, i) => texts.some((row) => /^[−+-]?\d/.test(row[i]!)));
  textColumns ??= firstNumbers < 0 ? columns.length : firstNumbers;
  return [{ type: "table", caption, columns, rows: texts, textColumns, from, cautions }];
}

export const isDrawn = (block: Block): block is Figure | Picture => block.type === "figure" || block.type === "picture";
