import { CompiledModel } from "../../../numerics/model/compiled-model.ts";
import type { Parameter } from "../../../numerics/model/model.ts";
import type { Random } from "../../../numerics/random.ts";
import { asWritten } from "../../../numerics/rounding.ts";
import type { Approximation, ChainStatistics } from "../../../numerics/sample/chain.ts";
import { type DrawSummary, pooled, summariseDraws } from "../../../numerics/sample/convergence.ts";
import {
  approximate,
  type Chain,
  type PosteriorLimits,
  posteriorFaults,
  roundedChain,
  sampleChain,
} from "../../../numerics/sample/posterior.ts";
import { type RetrySettings, withRetries } from "../../../numerics/sample/retry.ts";
import type { PopulationFit } from "../fit.ts";
import { posteriorModel } from "./model.ts";
import { type PredictiveCheck, predictiveChecks } from "./predictive.ts";

/** What every chain needs. */
export interface SamplingPlan {
  mode: PopulationFit;
  parameters: Parameter[];
  approximation: Approximation;
}

export interface PopulationPosterior extends Pick<PopulationFit, "data" | "structure"> {
  /** The parameters that were not sampled. */
  held: Record<string, number>;
  /** The ends of the flat prior of each parameter that was. */
  bounds: Record<string, [lower: number, upper: number]>;
  /** Chain after chain. */
  draws: Record<string, Float64Array>;
  summaries: (DrawSummary & { name: string })[];
  chains: ChainStatistics[];
  checks: PredictiveCheck[];
  /** Why it is not to be trusted. It has converged if there is nothing here. */
  faults: string[];
}

export function planSampling(mode: PopulationFit, parameters: Parameter[]): SamplingPlan {
  const compiled = new CompiledModel(posteriorModel(mode, parameters));
  return { mode, parameters, approximation: approximate(compiled, ["sigma_tilde"]) };
}

export function samplePopulationChain(
  { mode, parameters, approximation }: SamplingPlan,
  settings: RetrySettings,
  random: Random,
): Chain {
  const compiled = new CompiledModel(posteriorModel(mode, parameters));
  return roundedChain(withRetries(settings, (tried) => sampleChain(compiled, approximation, tried, random)));
}

export function poolChains(
  { mode: { data, structure }, parameters }: Omit<SamplingPlan, "approximation">,
  chains: readonly Chain[],
  { limits, random }: { limits: PosteriorLimits; random: Random },
): PopulationPosterior {
  const { names } = chains[0]!;
  const byChain = (name: string): Float64Array[] => chains.map((chain) => chain.draws[name]!);
  const held = Object.fromEntries(parameters.filter(({ fixed }) => fixed).map(({ name, start }) => [name, start]));
  const draws = Object.fromEntries(names.map((name) => [name, pooled(byChain(name))]));
  const summaries = names.map((name) => ({ name, ...summariseDraws(byChain(name).map(asWritten)) }));
  const valueIn = (name: string, draw: number): number => held[name] ?? draws[name]![draw]!;
  return {
    data,
    structure,
    held,
    bounds: Object.fromEntries(parameters.filter(({ fixed }) => !fixed).map((it) => [it.name, [it.lower, it.upper]])),
    draws,
    summaries,
    chains: chains.map(({ statistics }) => statistics),
    checks: predictiveChecks({ data, structure }, { draws: draws[names[0]!]!.length, valueIn }, random),
    faults: posteriorFaults(summaries, chains, limits),
  };
}
