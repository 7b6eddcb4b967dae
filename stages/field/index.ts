export { biomassIndices } from "./biomass-indices.ts";
export { moultSeries } from "./moult-series.ts";
export { moultTotals } from "./moult-totals.ts";
export { tagHistories } from "./tag-histories.ts";
export { tagSurvival } from "./tag-survival.ts";
