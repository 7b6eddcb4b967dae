// Sampling any model in three steps, so that each chain can be a task of its own: starts, chains, and their pooling.

import { declareModel, type ModelDefinition } from "../model/definition.ts";
import { listed } from "../model/listed.ts";
import { total } from "../summaries.ts";
import { SummedModel } from "../terms/summed-model.ts";
import { type DrawSummary, pooled, summariseDraws } from "./convergence.ts";
import { type Chain, type PosteriorLimits, posteriorFaults } from "./posterior.ts";
import { toUnboundedExactly, unconstrain } from "./unconstrain.ts";

export { sampleChain } from "./posterior.ts";
export { dispersedStarts } from "./starts.ts";

export interface ModelPosterior {
  /** Of each free parameter and derived quantity, chain after chain. */
  draws: Record<string, Float64Array>;
  summaries: (DrawSummary & { name: string })[];
  /** Why it is not to be trusted. It has converged if there is nothing here. */
  faults: string[];
  /** What else a reader should know, each in whole sentences. */
  warnings: string[];
  chains: Omit<Chain, "names" | "draws">[];
}

/** On all of ℝⁿ. Its derived quantities are the free parameters, and then the model's own. */
export function compileForSampling(definition: ModelDefinition): SummedModel {
  const model = declareModel(definition);
  const free = model.parameters.filter(({ fixed }) => !fixed);
  if (free.length === 0) throw new RangeError("The model has no free parameter to sample.");
  return new SummedModel(
    unconstrain(
      {
        ...model,
        evaluate(value) {
          const { components, derived = {} } = model.evaluate(value);
          const clash = free.find(({ name }) => Object.hasOwn(derived, name) && derived[name] !== value(name));
          if (clash) throw new RangeError(`${clash.name} names both a parameter and a derived quantity. Rename one.`);
          const parameters = Object.fromEntries(free.map(({ name }) => [name, value(name)]));
          return { components, derived: { ...parameters, ...derived } };
        },
      },
      toUnboundedExactly,
    ),
  );
}

const none = Number.NaN;
const noDiagnostics = { rhat: none, essBulk: none, essTail: none, mcseMean: none };

/** `modes` is the number of separate places from which the chains were started. */
export function poolModelChains(
  chains: readonly Chain[],
  { limits, modes = 1 }: { limits: PosteriorLimits; modes?: number },
): ModelPosterior {
  const { names } = chains[0]!;
  const byChain = (name: string): Float64Array[] => chains.map(({ draws }) => draws[name]!);
  const draws = Object.fromEntries(names.map((name) => [name, pooled(byChain(name))]));
  const undefinedIn = new Set(names.filter((name) => !draws[name]!.every(Number.isFinite)));
  const constant = new Set(names.filter((name) => draws[name]!.every((value, _, all) => value === all[0])));
  const summaries = names.map((name) => {
    const only = constant.has(name) ? draws[name]![0]! : none;
    if (!constant.has(name) && !undefinedIn.has(name)) return { name, ...summariseDraws(byChain(name)) };
    return { name, mean: only, sd: only - only, median: only, q5: only, q95: only, ...noDiagnostics };
  });

  // A quantity that never varies is a constant, unless nothing varies: then the chains are stuck.
  const judged = summaries.filter(
    ({ name }) => !undefinedIn.has(name) && (!constant.has(name) || constant.size === names.length),
  );
  const faults = posteriorFaults(judged, chains, limits);
  const warnings: string[] = [];
  if (modes > 1 && (faults.length > 0 || modes > chains.length))
    faults.unshift(`the density has at least ${modes} separate modes, and the chains did not mix between them`);
  if (faults.some((fault) => fault.endsWith("diverged"))) {
    warnings.push(
      "Divergences often come from random effects whose standard deviation can be small. Sample standard normal " +
        "effects and multiply them by the standard deviation, or raise targetAcceptance.",
    );
  }
  if (undefinedIn.size > 0) faults.push(`some draws of ${listed([...undefinedIn])} are infinite or undefined`);
  const cutShort = total(chains.map(({ statistics }) => statistics.treeDepthHits));
  if (cutShort > 0) warnings.push(`${cutShort} trajectories were cut short. Raising maxTreeDepth may mix faster.`);
  const records = chains.map(({ statistics, logDensity, divergent }) => ({ statistics, logDensity, divergent }));
  return { draws, summaries, faults, warnings, chains: records };
}
