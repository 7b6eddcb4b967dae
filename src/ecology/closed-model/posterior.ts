import { CompiledModel } from "../../numerics/model/compiled-model.ts";
import { estimatesOf } from "../../numerics/model/fit.ts";
import type { Random } from "../../numerics/random.ts";
import { asWritten } from "../../numerics/rounding.ts";
import type { Approximation, ChainSettings, ChainStatistics } from "../../numerics/sample/chain.ts";
import { type DrawSummary, summariseDraws } from "../../numerics/sample/convergence.ts";
import {
  approximate,
  type Chain,
  type PosteriorLimits,
  posteriorFaults,
  roundedChain,
  sampleChain,
} from "../../numerics/sample/posterior.ts";
import { unconstrain } from "../../numerics/sample/unconstrain.ts";
import type { ClosedFit } from "./fit.ts";
import { closedModel } from "./model.ts";

export interface ClosedPosterior {
  mode: ClosedFit;
  summaries: (DrawSummary & { name: string })[];
  chains: ChainStatistics[];
  /** Why it is not to be trusted. It has converged if there is nothing here. */
  faults: string[];
}

function compileClosed(mode: ClosedFit): CompiledModel {
  const model = closedModel(mode.data, mode.settings);
  const estimates = estimatesOf(mode);
  const parameters = model.parameters.map((parameter) => ({ ...parameter, start: estimates[parameter.name]! }));
  return new CompiledModel(unconstrain({ ...model, parameters }));
}

/** What every chain needs. */
export interface ClosedPlan {
  mode: ClosedFit;
  approximation: Approximation;
}

export const planClosed = (mode: ClosedFit): ClosedPlan => ({ mode, approximation: approximate(compileClosed(mode)) });

export function sampleClosedChain({ mode, approximation }: ClosedPlan, settings: ChainSettings, random: Random): Chain {
  return roundedChain(sampleChain(compileClosed(mode), approximation, settings, random));
}

export function poolClosedChains(mode: ClosedFit, chains: readonly Chain[], limits: PosteriorLimits): ClosedPosterior {
  // The curve's annual values are functions of μ and η, and need no summaries of their own.
  const names = chains[0]!.names.filter((name) => !name.startsWith("expected_"));
  const summaries = names.map((name) => ({
    name,
    ...summariseDraws(chains.map((chain) => asWritten(chain.draws[name]!))),
  }));
  return {
    mode,
    summaries,
    chains: chains.map(({ statistics }) => statistics),
    faults: posteriorFaults(summaries, chains, limits),
  };
}
