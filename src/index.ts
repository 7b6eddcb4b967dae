// The public interface. Every name here is promised to keep working, so add to it with care.
export { z } from "zod";
export * from "../stages/index.ts";
export type { HarvestRule, HarvestSituation } from "./ecology/projections/harvest-rule.ts";
export { type Analysis, analyse } from "./engine/analyse.ts";
export { InputError } from "./engine/errors.ts";
export type { Origin } from "./engine/origin.ts";
export type { Kind, RawFile, Stage, Step } from "./engine/stage.ts";
export { defineBranchingStage, defineStage, keyed, kind, list, optional, rawFile } from "./engine/stage.ts";
export { defineStudy } from "./engine/study/definition.ts";
export * from "./numerics/public.ts";
export * from "./report/public.ts";
export * from "./tables/public.ts";
