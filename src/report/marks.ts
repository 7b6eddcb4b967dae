// The layers that every figure is made of, in Vega-Lite's terms. Series differ in dash or shape as well as in colour.
import { textWidth } from "./font.ts";
import { colours, dashes, FIGURE_WIDTH, GUIDE, INK } from "./theme.ts";

export type Channel = { field: string } & Record<string, unknown>;
export type Layer = { mark: Record<string, unknown>; encoding: Record<string, unknown>; transform?: object[] };

/** A field that tells series apart, with its values in the legend's order. */
export interface Series {
  field: string;
  values: string[];
  title: string | null;
}

export function distinct<Row, Field extends keyof Row>(rows: readonly Row[], field: Field): NonNullable<Row[Field]>[] {
  return [...new Set(rows.flatMap((row) => (row[field] == null ? [] : [row[field]])))];
}

export function seriesOf<Row>(rows: readonly Row[], field: keyof Row & string, title: string | null = null): Series {
  return { field, values: distinct(rows, field).map(String), title };
}

/** Its axis starts at zero, unless `more` gives another scale. */
export function amount(field: string, title: string | null, more: object = {}): Channel {
  return { field, type: "quantitative", title, ...more };
}

export const unanchored = { scale: { zero: false, padding: 8 } };
export const asShare = { scale: { domain: [0, 1] } };

export function yearOf(field: string, title: string | null): Channel {
  return amount(field, title, {
    scale: { zero: false, nice: false, padding: 8 },
    axis: { format: "d", tickMinStep: 1, tickCount: 5 },
  });
}

export const year = yearOf("year", "Year");

/** In the order of the rows. */
export function category<Row>(rows: readonly Row[], field: keyof Row & string, title: string | null = null): Channel {
  return { field, type: "nominal", title, scale: { domain: distinct(rows, field) } };
}

function keyOf({ field, values, title }: Series, width: number, look: object = {}): Channel {
  const widths = values.map((value) => textWidth(value, 12) + width + 22);
  const room = FIGURE_WIDTH - 90 - textWidth(title ?? "", 12);
  const fitsOnALine = widths.reduce((a, b) => a + b, 0) <= room;
  const columns = fitsOnALine ? {} : { columns: Math.max(1, Math.floor(room / Math.max(...widths))) };
  return {
    field,
    type: "nominal",
    title,
    scale: { domain: values },
    legend: { symbolOpacity: 1, ...look, ...columns },
  };
}

const strokeKey = (series: Series): Channel =>
  keyOf(series, 30, { symbolType: "stroke", symbolSize: 800, symbolStrokeWidth: 2, clipHeight: 14 });
const pointKey = (series: Series): Channel => keyOf(series, 10);

/** Layers share one table, in which a row may be meant for only some of them. */
const having = (...fields: string[]): object[] => fields.map((field) => ({ filter: { field, valid: true } }));

export function line(x: Channel, y: Channel, by?: Series, look: object = {}): Layer {
  const key = by && strokeKey(by);
  const series = key && { color: key, strokeDash: { ...key, scale: { domain: by.values, range: dashes } } };
  return {
    transform: having(y.field),
    mark: { type: "line", color: colours[0], strokeWidth: 1.8, ...look },
    encoding: { x, y, ...series },
  };
}

export const dashed = { color: colours[1], strokeDash: [5, 3] };

export function points(x: Channel, y: Channel, by?: Series, look: object = {}): Layer {
  const key = by && pointKey(by);
  return {
    transform: having(...[x, y].filter(({ type }) => type === "quantitative").map(({ field }) => field)),
    mark: { type: "point", filled: true, opacity: 1, color: INK, size: by ? 44 : 26, ...look },
    encoding: { x, y, ...(key && { color: key, shape: key }) },
  };
}

/** Lines for `y` with points for `marked`. The points' shapes tell the series apart. */
export function markedLines(x: Channel, y: Channel, marked: Channel, by: Series, size: number): Layer[] {
  const lines = line(x, y, undefined, { strokeWidth: 1.2 });
  return [{ ...lines, encoding: { x, y, color: pointKey(by) } }, points(x, marked, by, { size })];
}

export function bars(x: Channel, y: Channel, look: object = {}): Layer {
  return { mark: { type: "bar", color: colours[0], ...look }, encoding: { x, y } };
}

/** Shades from the field `lower` to the field `upper`, on the axis of `y`. */
export function band(x: Channel, y: Channel, by?: Series): Layer {
  return {
    transform: having("lower"),
    mark: { type: "area", color: colours[0], opacity: by ? 0.1 : 0.2 },
    encoding: { x, y: { ...y, field: "lower" }, y2: { field: "upper" }, ...(by && { color: strokeKey(by) }) },
  };
}

/** A thick line for `y`, and thin ones around a shaded band from `lower` to `upper`, for each series. */
export function fan(x: Channel, y: Channel, by: Series): Layer[] {
  const edges = ["lower", "upper"].map((field) => line(x, { ...y, field }, by, { strokeWidth: 0.8 }));
  return [band(x, y, by), ...edges, line(x, y, by, { strokeWidth: 2.5 })];
}

/** Points on lines from `lower` to `upper`. Series stand side by side where the other axis holds categories. */
export function intervals(along: "x" | "y", axes: { x: Channel; y: Channel }, by?: Series, look: object = {}): Layer[] {
  const across = along === "x" ? "y" : "x";
  const beside = by &&
    axes[across].type === "nominal" && { [`${across}Offset`]: { field: by.field, scale: { domain: by.values } } };
  const limits = { [along]: { ...axes[along], field: "lower" }, [`${along}2`]: { field: "upper" } };
  const estimates = points(axes.x, axes.y, by, look);
  return [
    {
      transform: having("lower"),
      mark: { type: "rule", color: INK },
      encoding: { ...axes, ...limits, ...beside, ...(by && { color: pointKey(by) }) },
    },
    { ...estimates, encoding: { ...estimates.encoding, ...beside } },
  ];
}

/** A scale that cuts intervals at its ends, where one wide interval would otherwise flatten the rest. */
export const cutTo = (from: number, to: number): object => ({
  scale: { domain: [from, to], nice: false, clamp: true },
});
export const CUT_AT_FRAME = "Limits that reach the frame go beyond it.";

/** A reference line across the panel. */
export function guide(axis: "x" | "y", { field: _, ...channel }: Channel, at: number, look: object = {}): Layer {
  return {
    // Without this, one would be drawn for every row.
    transform: [{ aggregate: [{ op: "count", as: "rows" }] }],
    mark: { type: "rule", color: GUIDE, ...look },
    encoding: { [axis]: { ...channel, datum: at } },
  };
}
