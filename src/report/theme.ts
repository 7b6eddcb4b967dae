/** From Okabe and Ito's palette, which survives colour blindness. Shapes and dashes repeat what colours say. */
export const colours = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"] as const;
export const INK = "#222222";
export const CAUTION = "#a3330b";

export const yearAxis = {
  type: "quantitative",
  scale: { zero: false, nice: false, padding: 8 },
  axis: { format: "d", tickMinStep: 1 },
};

export const lineLegend = { symbolOpacity: 1, symbolType: "stroke", symbolSize: 400 };

export const chartConfig = {
  font: "Helvetica, Arial, sans-serif",
  aria: false,
  background: "white",
  range: { category: [...colours] },
  view: { stroke: "#bbbbbb" },
  axis: { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal", gridColor: "#eeeeee", labelLimit: 400 },
  header: { labelFontSize: 12, labelFontWeight: "bold", labelPadding: 4, title: null },
  legend: { orient: "bottom", labelFontSize: 12, titleFontSize: 12, titleOrient: "left", labelLimit: 260 },
  title: { anchor: "start", color: CAUTION, fontSize: 13 },
};
