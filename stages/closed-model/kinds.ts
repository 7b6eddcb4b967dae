import type { ClosedFit } from "../../src/ecology/closed-model/fit.ts";
import type { ClosedPosterior } from "../../src/ecology/closed-model/posterior.ts";
import { kind } from "../../src/engine/stage.ts";

export const closedFit = kind<ClosedFit>("a fit of the closed model");
export const closedPosterior = kind<ClosedPosterior>("a posterior of the closed model");
