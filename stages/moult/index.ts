export { moultSeries } from "./moult-series.ts";
export { moultTotals } from "./moult-totals.ts";
export { readMoultCounts } from "./read-moult-counts.ts";
export { readMoultCurves } from "./read-moult-curves.ts";
export { readMoultTotals } from "./read-moult-totals.ts";
export { simulateMoultCounts } from "./simulate-moult-counts.ts";
