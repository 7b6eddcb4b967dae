import type { z } from "zod";
import type { PopulationFit } from "../../src/ecology/population/fit.ts";
import { checkChoices, familyOf, type ParameterChoices } from "../../src/ecology/population/parameters.ts";
import { posteriorParameters } from "../../src/ecology/population/posterior/model.ts";
import { defineBranchingStage } from "../../src/engine/stage.ts";
import type { Parameter } from "../../src/numerics/model/model.ts";
import { randomStream } from "../../src/numerics/random.ts";
import { range } from "../../src/numerics/summaries.ts";
import * as kinds from "../kinds.ts";
import { chainOf, samplerSettings } from "../models/sampler-settings.ts";
import { samplingSummary } from "../models/sampling-summary.ts";
import { positive } from "../settings.ts";
import { predictiveTables, roundedTables } from "./posterior-tables.ts";
import { bounds, defaultBounds, priorEdges } from "./settings.ts";

const USUAL = { warmup: 1000, thin: 8, targetAcceptance: 0.97 };
/** A chain now and then sticks where σ̃ is near 0.02. With this share of divergences, it would fail the posterior alone. */
const STUCK = 0.01;
/** These follow from the coordinates that are sampled, so no limits can be put on them. */
const UNLIMITED = ["eta", "x"];

const settings = samplerSettings(USUAL).extend({
  sigmaTilde: positive
    .optional()
    .describe("A value at which to hold the spread of mortality between years. Without it, the spread is sampled."),
  priors: bounds.default({}).describe("The limits of uniform priors, by parameter."),
});

/** Bounds that the user gave the mode carry over as priors. The optimiser's own margins do not. */
function givenLimits(mode: PopulationFit, priors: ParameterChoices["bounds"]): ParameterChoices["bounds"] {
  const given = Object.entries(mode.choices.bounds).filter(
    ([name, range]) => String(range) !== String(defaultBounds[name]),
  );
  return { ...Object.fromEntries(given), ...priors };
}

function parametersOf(mode: PopulationFit, { priors, sigmaTilde }: z.output<typeof settings>): Parameter[] {
  checkChoices(Object.keys(priors), mode.parameters);
  return posteriorParameters(mode, {
    sigmaTilde,
    bounds: { ...defaultBounds, ...priorEdges, ...givenLimits(mode, priors) },
  });
}

// Loaded by the tasks, so that a run with nothing to do does not wait for the matrix library.
const sampler = (): Promise<typeof import("../../src/ecology/population/posterior/posterior.ts")> =>
  import("../../src/ecology/population/posterior/posterior.ts");

/** Each chain is a branch. */
export const fitPosterior = defineBranchingStage({
  name: "fit-posterior",
  about: "Samples the posterior of the thesis's population model.",
  inputs: { mode: kinds.populationFit },
  settings,
  output: kinds.posterior,
  async split({ inputs: { mode }, settings }) {
    const { warmup, targetAcceptance } = settings;
    const retryAbove = targetAcceptance === USUAL.targetAcceptance && warmup >= USUAL.warmup ? STUCK : undefined;
    const plan = (await sampler()).planSampling(mode, parametersOf(mode, settings));
    return {
      shared: { plan, chain: { ...chainOf(settings), retryAbove } },
      items: range(1, settings.chains).map((chain) => ({ key: `chain ${chain}`, item: null })),
    };
  },
  branch: async ({ shared: { plan, chain }, seed }) =>
    (await sampler()).samplePopulationChain(plan, chain, randomStream(seed)),
  async gather({ inputs: { mode }, settings, branches, seed, origin, warn }) {
    const chains = branches.map((branch) => branch.value);
    const options = { limits: settings.limits, random: randomStream(seed, "replicates") };
    const value = (await sampler()).poolChains({ mode, parameters: parametersOf(mode, settings) }, chains, options);
    const summary = samplingSummary(value, warn);
    const unapplied = Object.keys(givenLimits(mode, settings.priors)).filter((name) =>
      UNLIMITED.includes(familyOf(name)),
    );
    if (unapplied.length > 0) {
      warn(
        `The limits given for ${unapplied.join(", ")} are not applied, because the posterior's constraints determine ` +
          "eta and x. See in draws.csv whether the draws keep within them.",
      );
    }
    return { value, files: { ...roundedTables(value, chains, origin), ...predictiveTables(value, origin) }, summary };
  },
});
