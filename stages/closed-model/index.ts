export { closedCells } from "./closed-cells.ts";
export { closedMode } from "./closed-mode.ts";
export { closedPosterior } from "./closed-posterior.ts";
