// This layer's part of the public interface. Every name here is promised to keep working.
export type { Scalar } from "./autodiff/scalar.ts";
export type { ModelDefinition } from "./model/definition.ts";
export { fitModel, sampleModel } from "./model/estimate.ts";
export type { ModelFit } from "./model/fit.ts";
export * as logDensity from "./model/log-density.ts";
export * as math from "./model/math.ts";
export type { Model, Parameter } from "./model/model.ts";
export { type Random, randomStream } from "./random.ts";
export type { ModelPosterior } from "./sample/own-model.ts";
