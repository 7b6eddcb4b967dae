export { modelCells } from "./model-cells.ts";
export { moultCells } from "./moult-cells.ts";
export { responsesUpTo, strataUpTo, tagRecordsUpTo } from "./own-years.ts";
export { projectionCells } from "./projection-cells.ts";
export { readLinearTotals } from "./read-linear-totals.ts";
export { readPrinted } from "./read-printed.ts";
export { regressionCells } from "./regression-cells.ts";
export { reproduction } from "./reproduction.ts";
export { workedCells } from "./worked-cells.ts";
