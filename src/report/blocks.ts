// A report is sections of blocks, as plain data. Every string is text: only the views make markup.
import type { TopLevelSpec } from "vega-lite";
import type { InputName } from "../../stages/report/assessment.ts";
import type { CsvValue } from "../tables/write-csv.ts";

/** All that decides how a figure looks. */
export interface Chart {
  id: string;
  rows: Record<string, CsvValue>[];
  /** In Vega-Lite, without its data; or a graph, as `{ dot }`. */
  spec: Record<string, unknown> & Partial<Pick<TopLevelSpec, "resolve">>;
  /** Drawn on the figure itself, so that they go wherever it is copied. */
  cautions: string[];
}

/** An input of the report, or one entry of a keyed input. */
export type Source = InputName | [input: InputName, key: string];

export interface Figure {
  type: "figure";
  chart: Chart;
  caption: string;
  alt: string;
  from: Source[];
}

export interface Table {
  type: "table";
  caption: string;
  columns: string[];
  rows: string[][];
  /** How many columns, from the left, hold words. */
  textColumns: number;
  cautions: string[];
}

export interface Card {
  title: string;
  figures: { value: string; label: string }[];
  note: string;
  cautions: string[];
}

/** Where one stage's result came from. */
export interface Lineage {
  stage: string;
  /** Those before it, each after its own inputs. */
  stages: string[];
  files: string[];
}

export type Text = string | (string | { code: string })[];

export type Block =
  | { type: "heading"; text: string }
  | { type: "paragraph" | "notice"; text: Text }
  | { type: "list"; items: string[] }
  | { type: "cards"; cards: Card[] }
  | { type: "lineages"; lineages: Lineage[] }
  | Figure
  | Table;

export interface Section {
  id: string;
  title: string;
  blocks: Block[];
}

export const paragraph = (text: Text): Block => ({ type: "paragraph", text });
export const list = (items: string[]): Block[] => (items.length > 0 ? [{ type: "list", items }] : []);

/** The blocks under a heading, if there are any. */
export function headed(text: string, blocks: Block[]): Block[] {
  return blocks.length > 0 ? [{ type: "heading", text }, ...blocks] : [];
}

/** Nothing, if there are no rows to draw. */
export function figure({ caption, alt, from, ...chart }: Chart & Omit<Figure, "type" | "chart">): Block[] {
  return chart.rows.length > 0 ? [{ type: "figure", chart, caption, alt, from }] : [];
}

/** Nothing, if there are no rows to show. */
export function table(content: Omit<Table, "type">): Block[] {
  return content.rows.length > 0 ? [{ type: "table", ...content }] : [];
}

export function figuresIn(sections: readonly Section[]): Figure[] {
  return sections.flatMap(({ blocks }) => blocks.filter((block) => block.type === "figure"));
}
