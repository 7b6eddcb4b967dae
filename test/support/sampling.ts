import { CompiledModel } from "../../src/numerics/model/compiled-model.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { summariseDraws } from "../../src/numerics/sample/convergence.ts";
import { approximate, sampleChain } from "../../src/numerics/sample/posterior.ts";
import { unconstrain } from "../../src/numerics/sample/unconstrain.ts";

export const parameter = (name, start = 0, lower = -Infinity, upper = Infinity) => ({ name, start, lower, upper });

/** Four chains of a model, from its normal approximation unless another is given. */
export function sample(model, { approximation, ...changed } = {}) {
  const compiled = new CompiledModel(unconstrain(model));
  const settings = { warmup: 500, draws: 2500, thin: 1, targetAcceptance: 0.9, maxTreeDepth: 10, ...changed };
  const from = approximation ?? approximate(compiled);
  const chains = [1, 2, 3, 4].map((chain) => sampleChain(compiled, from, settings, randomStream("sampler", chain)));
  const summary = (name) => summariseDraws(chains.map(({ draws }) => draws[name]));
  const count = (what) => chains.reduce((total, { statistics }) => total + statistics[what], 0);
  return { chains, summary, count };
}

/** Our names for the columns of R's summarise_draws. */
export const summaryColumns = {
  mean: "mean",
  sd: "sd",
  median: "median",
  q5: "q5",
  q95: "q95",
  rhat: "rhat",
  ess_bulk: "essBulk",
  ess_tail: "essTail",
  mcse_mean: "mcseMean",
};
