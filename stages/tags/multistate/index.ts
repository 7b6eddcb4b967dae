export { adultHistories } from "./adult-histories.ts";
export { multistateHistories } from "./multistate-histories.ts";
export { multistateSurvival } from "./multistate-survival.ts";
export { readEncounters } from "./read-encounters.ts";
export { readHandReared } from "./read-hand-reared.ts";
export { multistateSection } from "./sections/multistate-section.ts";
