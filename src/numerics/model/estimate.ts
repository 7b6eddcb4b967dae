// The two ways to estimate a user's own model.
import { randomStream } from "../random.ts";
import type { ChainSettings } from "../sample/chain.ts";
import type { ModelPosterior } from "../sample/own-model.ts";
import { range } from "../summaries.ts";
import { declareModel, ignoredInParameters, ignoredSettings, type ModelDefinition } from "./definition.ts";
import type { ModelFit } from "./fit.ts";
import { fitOwnModel } from "./own-fit.ts";

export interface FitOptions {
  /** Whether to integrate out the random parameters. By default they are, if there are any. */
  laplace?: boolean;
  maxIterations?: number;
}

/** The mode, from the declared starting values. Check its `verdict` and its `warnings` before using it. */
export function fitModel(definition: ModelDefinition, options: FitOptions = {}): ModelFit & { warnings: string[] } {
  const model = declareModel(definition);
  const { laplace = model.parameters.some(({ random, fixed }) => random && !fixed), maxIterations = 500 } = options;
  if (!(maxIterations >= 0))
    throw new RangeError(`maxIterations is ${maxIterations}, but must be a number of at least 0.`);
  const fit = fitOwnModel(model, laplace, maxIterations);
  fit.warnings.push(
    ...ignoredInParameters(definition),
    ...ignoredSettings("fitModel", [options], ["laplace", "maxIterations"]),
  );
  return fit;
}

const chainDefaults: Required<ChainSettings> = {
  warmup: 1000,
  draws: 1000,
  thin: 1,
  targetAcceptance: 0.9,
  minTreeDepth: 1,
  maxTreeDepth: 10,
};
/** Those of Vehtari et al. (2021), with the share of divergences that the built-in stages allow. */
const limits = { rhat: 1.01, ess: 400, divergent: 0.002 };

function checkSampling(settings: Required<ChainSettings> & { seed: string; chains: number }): void {
  if (settings.seed === undefined) throw new TypeError("sampleModel needs a seed. In a stage, pass the stage's own.");
  const least = { chains: 1, warmup: 0, draws: 4, thin: 1, minTreeDepth: 1, maxTreeDepth: 1 };
  for (const [name, limit] of Object.entries(least)) {
    const value = settings[name as keyof typeof least];
    if (!(Number.isInteger(value) && value >= limit))
      throw new RangeError(`${name} is ${value}, but must be a whole number of at least ${limit}.`);
  }
  if (!(settings.targetAcceptance > 0 && settings.targetAcceptance < 1))
    throw new RangeError(`targetAcceptance is ${settings.targetAcceptance}, but must be between 0 and 1.`);
}

/** NUTS, with a flat prior between each parameter's bounds. */
export async function sampleModel(
  definition: ModelDefinition,
  options: { seed: string; chains?: number } & Partial<ChainSettings>,
): Promise<ModelPosterior> {
  const given = Object.fromEntries(Object.entries(options ?? {}).filter(([, value]) => value !== undefined));
  const settings = { ...chainDefaults, chains: 4, ...(given as { seed: string }) };
  checkSampling(settings);
  // The matrix library is slow to load, and few studies come here.
  const { compileForSampling, dispersedStarts, poolModelChains, sampleChain } = await import("../sample/own-model.ts");
  const compiled = compileForSampling(definition);
  const starts = dispersedStarts(compiled, randomStream(settings.seed, "starts"));
  const chains = range(1, settings.chains).map((chain) =>
    sampleChain(compiled, starts[(chain - 1) % starts.length]!, settings, randomStream(settings.seed, chain)),
  );
  const posterior = poolModelChains(chains, { limits, modes: starts.length });
  const known = ["seed", "chains", ...Object.keys(chainDefaults)];
  posterior.warnings.push(...ignoredInParameters(definition), ...ignoredSettings("sampleModel", [given], known));
  return posterior;
}
