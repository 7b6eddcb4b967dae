// A report is sections of blocks, as plain data. Every string is text: only page.tsx makes markup.
import type { TopLevelSpec } from "vega-lite";
import type { CsvValue } from "../tables/write-csv.ts";

/** All that decides how a figure looks. */
export interface Chart {
  id: string;
  rows: Record<string, CsvValue>[];
  /** Without its data. */
  spec: Record<string, unknown> & Partial<Pick<TopLevelSpec, "resolve">>;
  /** Drawn on the figure itself, so that they go wherever it is copied. */
  cautions: string[];
}

export type Block =
  | { type: "paragraph"; text: string }
  | { type: "list"; items: string[] }
  | { type: "figure"; chart: Chart; caption: string; alt: string }
  | { type: "table"; caption: string; columns: string[]; rows: string[][]; textColumns: number; cautions: string[] }
  | { type: "cards"; cards: Card[] };

export interface Card {
  title: string;
  figures: { value: string; label: string }[];
  note: string;
  cautions: string[];
}

export interface Section {
  id: string;
  title: string;
  blocks: Block[];
}

export const paragraph = (text: string): Block => ({ type: "paragraph", text });
export const list = (items: string[]): Block[] => (items.length > 0 ? [{ type: "list", items }] : []);
