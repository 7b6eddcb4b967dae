// What a figure is made of, as users see it: `marks.line(…)`.
export { amount, band, bars, category, guide, intervals, line, points, seriesOf, year } from "./marks.ts";
export { plot } from "./panels.ts";
