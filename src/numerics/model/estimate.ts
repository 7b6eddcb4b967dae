// The two ways to estimate a user's own model.
import { randomStream } from "../random.ts";
import type { ChainSettings } from "../sample/chain.ts";
import { type DrawSummary, pooled, summariseDraws } from "../sample/convergence.ts";
import { unconstrain } from "../sample/unconstrain.ts";
import { range } from "../summaries.ts";
import { CompiledModel } from "./compiled-model.ts";
import { describeFit, lowestMinimum, type ModelFit } from "./fit.ts";
import { fitByLaplace } from "./laplace-fit.ts";
import type { Model } from "./model.ts";

/**
 * The joint mode from the declared starting values or, with `laplace`, the mode with the random parameters integrated
 * out. Check its `verdict` before using it.
 */
export function fitModel(model: Model, { laplace = false, maxIterations = 500 } = {}): ModelFit {
  const compiled = new CompiledModel(model);
  if (!laplace) return describeFit(compiled, lowestMinimum(compiled, [compiled.start], maxIterations));
  const { x: _, ...fit } = fitByLaplace(compiled, compiled.start, maxIterations);
  return fit;
}

export interface ModelPosterior {
  /** Of each free parameter and derived quantity, chain after chain. */
  draws: Record<string, Float64Array>;
  summaries: (DrawSummary & { name: string })[];
  /** Why it is not to be trusted. It has converged if there is nothing here. */
  faults: string[];
}

const chainDefaults: ChainSettings = { warmup: 1000, draws: 1000, thin: 1, targetAcceptance: 0.9, maxTreeDepth: 10 };
/** Those of Vehtari et al. (2021), with the share of divergences that the built-in stages allow. */
const limits = { rhat: 1.01, ess: 400, divergent: 0.002 };

/** NUTS, with a flat prior between each parameter's bounds. */
export async function sampleModel(
  model: Model,
  { seed, chains: count = 4, ...settings }: { seed: string; chains?: number } & Partial<ChainSettings>,
): Promise<ModelPosterior> {
  // The matrix library is slow to load, and few studies come here.
  const { approximate, posteriorFaults, sampleChain } = await import("../sample/posterior.ts");
  const free = model.parameters.filter(({ fixed }) => !fixed);
  const compiled = new CompiledModel(
    unconstrain({
      ...model,
      evaluate(value) {
        const { components, derived } = model.evaluate(value);
        return {
          components,
          derived: { ...Object.fromEntries(free.map(({ name }) => [name, value(name)])), ...derived },
        };
      },
    }),
  );
  const approximation = approximate(compiled);
  const chains = range(1, count).map((chain) =>
    sampleChain(compiled, approximation, { ...chainDefaults, ...settings }, randomStream(seed, chain)),
  );
  const byChain = (name: string): Float64Array[] => chains.map(({ draws }) => draws[name]!);
  const summaries = compiled.derivedNames.map((name) => ({ name, ...summariseDraws(byChain(name)) }));
  return {
    draws: Object.fromEntries(compiled.derivedNames.map((name) => [name, pooled(byChain(name))])),
    summaries,
    faults: posteriorFaults(summaries, chains, limits),
  };
}
