import type { Chart } from "./blocks.ts";
import { colours, INK } from "./theme.ts";

export interface Waterfall {
  title: string;
  from: { name: string; value: number; text: string };
  to: { name: string; value: number; text: string };
  steps: { name: string; effect: number; least: number; most: number; withinNoise: boolean; text: string }[];
}

const bars = ["raises it", "lowers it", "within Monte Carlo error"];

/** One panel for each number. Each bar starts where the one above ends, and its whisker spans the orders. */
export function waterfallChart(waterfalls: readonly Waterfall[], cautions: string[]): Chart {
  const rows = waterfalls.flatMap(({ title, from, to, steps }): Chart["rows"] => {
    let level = from.value;
    const moves = steps.map(({ name, effect, least, most, withinNoise, text }) => {
      const start = level;
      level += effect;
      const bar = bars[withinNoise ? 2 : effect > 0 ? 0 : 1];
      return {
        step: name,
        bar,
        start,
        end: level,
        least: start + least,
        most: start + most,
        text: text.replace("-", "−"),
      };
    });
    const [first, last] = [from, to].map(({ name, value, text }) => ({
      step: name,
      level: value,
      text: text.replace("-", "−"),
    }));
    return [first!, ...moves, last!].map((row) => ({ title, ...row }));
  });
  const x = { type: "quantitative", title: null, scale: { zero: false, padding: 10 }, axis: { tickCount: 6 } };
  const having = (field: string): object => ({ transform: [{ filter: `isValid(datum.${field})` }] });
  const color = { field: "bar", title: null, scale: { domain: bars, range: [colours[0], colours[1], "#c8c8c8"] } };
  const width = 360;
  const layer = [
    {
      ...having("start"),
      mark: { type: "bar", height: 13 },
      encoding: { x: { ...x, field: "start" }, x2: { field: "end" }, color },
    },
    {
      ...having("start"),
      mark: { type: "rule", color: INK },
      encoding: { x: { ...x, field: "least" }, x2: { field: "most" } },
    },
    { ...having("start"), mark: { type: "tick", color: INK, size: 15 }, encoding: { x: { ...x, field: "end" } } },
    {
      ...having("level"),
      mark: { type: "point", filled: true, color: INK, size: 70, opacity: 1 },
      encoding: { x: { ...x, field: "level" } },
    },
    { mark: { type: "text", align: "right", x: width + 64 }, encoding: { text: { field: "text" } } },
  ];
  const panels = waterfalls.map(({ title, from, steps, to }) => {
    // Left to itself, Vega-Lite orders the rows by layer, which puts the start below the steps.
    const domain = [from, ...steps, to].map(({ name }) => name);
    return {
      title: { text: title, anchor: "middle", frame: "group", fontSize: 12 },
      transform: [{ filter: { field: "title", equal: title } }],
      width,
      height: { step: 20 },
      encoding: { y: { field: "step", type: "nominal", title: null, scale: { domain }, axis: { labelLimit: 600 } } },
      layer,
    };
  });
  return { id: "waterfall", rows, spec: { vconcat: panels }, cautions };
}
