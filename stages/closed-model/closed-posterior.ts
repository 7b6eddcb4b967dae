import { defineBranchingStage } from "../../src/engine/stage.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { range } from "../../src/numerics/summaries.ts";
import * as kinds from "../kinds.ts";
import { chainOf, samplerSettings } from "../models/sampler-settings.ts";
import { samplingSummary } from "../models/sampling-summary.ts";
import { roundedTables } from "../population/posterior-tables.ts";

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
  split: async ({ inputs: { mode }, settings }) => ({
    shared: { plan: (await sampler()).planClosed(mode), chain: chainOf(settings) },
    items: range(1, settings.chains).map((number) => ({ key: `chain ${number}`, item: null })),
  }),
  branch: async ({ shared: { plan, chain }, seed }) =>
    (await sampler()).sampleClosedChain(plan, chain, randomStream(seed)),
  async gather({ inputs: { mode }, settings, branches, origin, warn }) {
    const chains = branches.map((branch) => branch.value);
    const value = (await sampler()).poolClosedChains(mode, chains, settings.limits);
    return { value, files: roundedTables(value, chains, origin), summary: samplingSummary(value, warn) };
  },
});
