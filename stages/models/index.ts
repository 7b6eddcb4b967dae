export { modelResult } from "./model-result.ts";
export { definePosteriorStage } from "./posterior-stage.ts";
