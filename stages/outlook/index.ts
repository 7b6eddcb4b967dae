export { forecastCheck } from "./forecast-check.ts";
export { outlook } from "./outlook.ts";
export { outlookCells } from "./outlook-cells.ts";
export { outlookBrief } from "./section/brief.ts";
export { forecastCheckSection } from "./section/forecast-check.ts";
