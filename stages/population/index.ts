export { fitLaplace } from "./fit-laplace.ts";
export { fitMode } from "./fit-mode.ts";
export { fitPosterior } from "./fit-posterior.ts";
export { fitPublished } from "./fit-published.ts";
export { modelData } from "./model-data.ts";
