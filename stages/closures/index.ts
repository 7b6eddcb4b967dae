export { closureEffects } from "./closure-effects.ts";
export { closurePower } from "./closure-power.ts";
export { closureProjections } from "./closure-projections.ts";
export { closureProjectionSection } from "./projection-section.ts";
export { readClosureResponses } from "./read-closure-responses.ts";
