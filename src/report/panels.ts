import type { Chart } from "./blocks.ts";
import { textWidth } from "./font.ts";
import { type Channel, distinct, type Layer } from "./marks.ts";
import { FIGURE_WIDTH, LABEL_SIZE, NUMBER_WIDTH } from "./theme.ts";

export type Plot = Pick<Chart, "rows" | "spec">;

export interface Layout<Row> {
  /** Of each panel, or of each mark on an axis of categories. */
  height?: number | { step: number };
  /** The fields that give the rows and columns of a grid of panels. */
  row?: keyof Row & string;
  column?: keyof Row & string;
  /** Or the field that gives panels in reading order, and the most to a row. */
  wrap?: [field: keyof Row & string, columns: number];
  /** The axes on which each panel has its own scale. */
  free?: ("x" | "y")[];
  /** Each row has its own y scale, as when the rows hold different quantities. */
  scaleByRow?: true;
  /** Above the panels: their units, where they are too small to repeat them. */
  heading?: string;
}

const WIDEST_PANEL = 560;
const SPACING = 18;
const TITLE = 18;

function axisWidth(layers: readonly Layer[]): number {
  const { title, type, scale, axis } =
    layers.map(({ encoding }) => encoding.y as Channel).find((y) => y?.field) ??
    ({ axis: null } as Record<string, unknown>);
  if (axis === null) return 8;
  const labels = type === "nominal" ? (scale as { domain: unknown[] }).domain : [];
  const widths = labels.map((label) => Math.min(320, textWidth(String(label), LABEL_SIZE)) + 10);
  return (title ? TITLE : 0) + Math.max(NUMBER_WIDTH, ...widths);
}

/** Vega-Lite shares a scale among all panels or none. An unseen mark at its row's highest value gives each row one. */
function rowAnchor(layers: readonly Layer[], row: string): { transform: object[]; layer: Layer } {
  const ys = layers
    .flatMap(({ encoding }) => [encoding.y, encoding.y2] as (Channel | undefined)[])
    .filter((y) => y !== undefined);
  const highest = `max(${distinct(ys, "field").map((field) => `datum.${field} || 0`)})`;
  return {
    transform: [
      { calculate: highest, as: "highest" },
      { joinaggregate: [{ op: "max", field: "highest", as: "row_highest" }], groupby: [row] },
    ],
    layer: {
      transform: [{ aggregate: [{ op: "max", field: "row_highest", as: "top" }] }],
      mark: { type: "rule", opacity: 0 },
      encoding: { y: { ...ys[0], field: "top" } },
    },
  };
}

/** Lays the layers out in panels that fill a figure's width, in the order of the rows. */
export function plot<Row extends Chart["rows"][number]>(
  rows: Row[],
  layers: readonly (Layer | Layer[])[],
  layout: Layout<Row> = {},
): Plot {
  const layer = layers.flat();
  const { height = 200, row, column, wrap, heading, scaleByRow } = layout;
  const free = scaleByRow ? ["y"] : (layout.free ?? []);
  const count = (field?: keyof Row): number => (field ? distinct(rows, field).length : 1);
  const columns = Math.max(1, wrap ? Math.min(wrap[1], count(wrap[0])) : count(column));
  const axes = axisWidth(layer) * (free.includes("y") ? columns : 1);
  const room = FIGURE_WIDTH - 16 - (row ? TITLE + 6 : 0) - axes - SPACING * (columns - 1);
  const width = Math.max(70, Math.min(WIDEST_PANEL, Math.floor(room / columns)));
  const anchor = scaleByRow && rowAnchor(layer, row!);
  const panel = { width, height, layer: anchor ? [...layer, anchor.layer] : layer };
  if (!(row || column || wrap)) return { rows, spec: panel };

  const by = (field: keyof Row, labelLimit?: number, title?: string): object => ({
    field,
    type: "nominal",
    sort: distinct(rows, field),
    header: { labelLimit, title: title ?? null },
  });
  const across = (field: keyof Row): object =>
    by(field, width + SPACING + (free.includes("y") ? NUMBER_WIDTH : 0), heading);
  const facet = wrap ? across(wrap[0]) : { ...(row && { row: by(row) }), ...(column && { column: across(column) }) };
  // A shared axis would be drawn only under the last row, far from the panels above its gap.
  const ragged = wrap && count(wrap[0]) % columns > 0;
  const resolve = {
    scale: Object.fromEntries(free.map((axis) => [axis, "independent" as const])),
    axis: ragged ? { x: "independent" as const } : {},
  };
  return {
    rows,
    spec: {
      facet,
      ...(wrap && { columns }),
      ...(anchor && { transform: anchor.transform }),
      spacing: SPACING,
      spec: panel,
      resolve,
    },
  };
}
