export { readMarkHistories } from "./read-mark-histories.ts";
export { readTagRecords } from "./read-tag-records.ts";
export { simulateTagRecords } from "./simulate-tag-records.ts";
export { tagHistories } from "./tag-histories.ts";
export { tagSurvival } from "./tag-survival.ts";
