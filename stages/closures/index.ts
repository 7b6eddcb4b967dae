export { closureEffects } from "./closure-effects.ts";
export { closurePower } from "./closure-power.ts";
export { readClosureResponses } from "./read-closure-responses.ts";
