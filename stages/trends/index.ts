export { readColonyCounts } from "./read-colony-counts.ts";
export { trendsSection } from "./sections/trends-section.ts";
export { trends } from "./trends.ts";
