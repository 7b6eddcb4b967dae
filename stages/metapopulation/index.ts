export { metapopulation } from "./metapopulation.ts";
export { metapopulationCells } from "./metapopulation-cells.ts";
export { readSurvivalEstimates } from "./read-survival-estimates.ts";
export { readYearlySeries } from "./read-yearly-series.ts";
