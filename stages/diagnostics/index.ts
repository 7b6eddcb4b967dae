export { jitter } from "./jitter.ts";
export { profiles } from "./profiles.ts";
export { residuals } from "./residuals.ts";
export { retrospective } from "./retrospective.ts";
export { selfTest } from "./self-test.ts";
export { tagFit } from "./tag-fit.ts";
