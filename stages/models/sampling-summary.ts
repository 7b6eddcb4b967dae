import type { ChainStatistics } from "../../src/numerics/sample/chain.ts";
import type { ModelPosterior } from "../../src/numerics/sample/own-model.ts";
import { total } from "../../src/numerics/summaries.ts";

export type Sampling = Pick<ModelPosterior, "summaries" | "faults"> & { chains: readonly ChainStatistics[] };

/** Warns if a posterior did not converge, and gives its line for the terminal. */
export function convergenceLine({ summaries, chains, faults }: Sampling, warn: (message: string) => void): string {
  if (faults.length > 0) {
    warn(
      `The posterior did not converge: ${faults.join("; ")}. Do not rely on it. ` +
        "Raise thin for more effective draws, or targetAcceptance against divergences.",
    );
  }
  const count = (what: "divergences" | "transitions"): number => total(chains.map((chain) => chain[what]));
  const sizes = summaries.map(({ essBulk }) => essBulk).filter(Number.isFinite);
  const ess = sizes.reduce((least, size) => Math.min(least, size), sizes[0] ?? 0).toFixed(0);
  const outcome = faults.length > 0 ? "DID NOT CONVERGE" : "converged";
  return `least ESS ${ess}, ${count("divergences")} of ${count("transitions")} divergent, ${outcome}`;
}

/** For the built-in models, whose posteriors carry no warnings of their own. */
export function samplingSummary(sampling: Sampling, warn: (message: string) => void): string {
  const line = convergenceLine(sampling, warn);
  const cutShort = total(sampling.chains.map(({ treeDepthHits }) => treeDepthHits));
  if (cutShort > 0) warn(`${cutShort} trajectories were cut short. Raising maxTreeDepth may mix faster.`);
  return line;
}
