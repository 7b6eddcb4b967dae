import { defineBranchingStage } from "../../src/engine/stage.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { range, total } from "../../src/numerics/summaries.ts";
import * as kinds from "../kinds.ts";
import { samplerSettings } from "../models/sampler-settings.ts";
import { posteriorTables } from "../population/posterior-tables.ts";

// Loaded by the tasks, so that a run with nothing to do does not wait for the matrix library.
const sampler = (): Promise<typeof import("../../src/ecology/closed-model/posterior.ts")> =>
  import("../../src/ecology/closed-model/posterior.ts");

/** Each chain is a branch. */
export const closedPosterior = defineBranchingStage({
  name: "closed-posterior",
  about: "Samples the posterior of the model of Robinson and Butterworth (2010).",
  inputs: { mode: kinds.closedFit },
  settings: samplerSettings({ warmup: 400, thin: 1, targetAcceptance: 0.9 }),
  output: kinds.closedPosterior,
  split: async ({ inputs: { mode }, settings: { chains, limits: _, ...chain } }) => ({
    shared: { plan: (await sampler()).planClosed(mode), chain },
    items: range(1, chains).map((number) => ({ key: `chain ${number}`, item: null })),
  }),
  branch: async ({ shared: { plan, chain }, seed }) =>
    (await sampler()).sampleClosedChain(plan, chain, randomStream(seed)),
  async gather({ inputs: { mode }, settings, branches, origin, warn }) {
    const chains = branches.map((branch) => branch.value);
    const value = (await sampler()).poolClosedChains(mode, chains, settings.limits);
    if (value.faults.length > 0)
      warn(`The posterior did not converge: ${value.faults.join("; ")}. Do not rely on it. Raise thin and run again.`);
    const tables = posteriorTables({ ...value, checks: [] }, chains, origin);
    const files = Object.fromEntries(Object.entries(tables).filter(([file]) => !file.startsWith("predictive")));
    const ess = Math.min(...value.summaries.map(({ essBulk }) => essBulk)).toFixed(0);
    const divergent = total(value.chains.map((chain) => chain.divergences));
    const verdict = value.faults.length > 0 ? "DID NOT CONVERGE" : "converged";
    return { value, files, summary: `least ESS ${ess}, ${divergent} divergent, ${verdict}` };
  },
});
