import { FONT_FAMILY } from "./font.ts";

/** From Okabe and Ito's palette, which survives colour blindness. Shapes and dashes repeat what colours say. */
export const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"] as const;
export const INK = "#222222";
export const GUIDE = "#777777";
export const CAUTION = "#a3330b";

/** Seven of each against six colours, so that no two of 42 series look alike. */
export const dashes = [
  [1, 0],
  [7, 3],
  [2, 2],
  [9, 3, 2, 3],
  [4, 4],
  [14, 3],
  [1, 4],
];
export const shapes = ["circle", "triangle-up", "square", "diamond", "triangle-down", "cross", "triangle-right"];

export const PAGE_FONT = "Helvetica, Arial, sans-serif";
export const FIGURE_FONT = `${FONT_FAMILY}, ${PAGE_FONT}`;

/** In pixels. A figure this wide prints on A4 with labels of about 8 points. */
export const FIGURE_WIDTH = 720;
export const NUMBER_WIDTH = 42;
export const LABEL_SIZE = 11;
export const CAUTION_SIZE = 13;

export const chartConfig = {
  font: FIGURE_FONT,
  aria: false,
  background: "white",
  padding: 6,
  range: { category: [...colours], symbol: shapes },
  view: { stroke: "#bbbbbb" },
  axis: {
    labelFontSize: LABEL_SIZE,
    titleFontSize: 12,
    titleFontWeight: "normal",
    gridColor: "#eeeeee",
    labelLimit: 320,
  },
  axisQuantitative: { labelSeparation: 4 },
  // Labels of one extent, and within the frame's height, keep panels with their own axes in line.
  axisYQuantitative: { minExtent: NUMBER_WIDTH - 4, labelFlush: true },
  header: {
    labelFontSize: 12,
    labelFontWeight: "bold",
    labelPadding: 4,
    titleFontSize: 12,
    titleFontWeight: "normal",
    title: null,
  },
  headerRow: { labelPadding: 8 },
  legend: {
    orient: "bottom",
    labelFontSize: 12,
    titleFontSize: 12,
    titleFontWeight: "normal",
    titleOrient: "left",
    titlePadding: 10,
    titleLimit: 360,
    labelLimit: 320,
    offset: 12,
    columnPadding: 16,
  },
  title: { anchor: "start", color: INK, fontSize: 13, offset: 8 },
};
