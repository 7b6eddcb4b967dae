import { z } from "zod";
import type { ChainSettings } from "../../src/numerics/sample/chain.ts";
import { positive, share } from "../settings.ts";

/** The settings of any stage that samples, with the defaults that suit its model. */
export function samplerSettings(usual: { warmup: number; thin: number; targetAcceptance: number }) {
  return z.strictObject({
    chains: z.int().min(1).max(1000).default(4).describe("The number of chains, each of which is cached on its own."),
    warmup: z
      .int()
      .min(100)
      .default(usual.warmup)
      .describe("The transitions in which each chain tunes itself, none of which is kept."),
    draws: z.int().min(20).default(1000).describe("The draws that each chain keeps."),
    thin: z.int().min(1).default(usual.thin).describe("The transitions from one kept draw to the next."),
    targetAcceptance: share
      .gt(0)
      .lt(1)
      .default(usual.targetAcceptance)
      .describe("The mean acceptance probability to tune for: a higher one takes smaller steps and diverges less."),
    minTreeDepth: z
      .int()
      .min(1)
      .max(20)
      .default(1)
      .describe(
        "The fewest times that a trajectory doubles in length after warm-up. Raise it by one or two above the usual depth if a few parameters mix far more slowly than the rest.",
      ),
    maxTreeDepth: z.int().min(1).max(20).default(10).describe("The most times that a trajectory may double in length."),
    limits: z
      .strictObject({
        rhat: positive.default(1.01).describe("Every R-hat must be below this."),
        ess: positive.default(400).describe("Every bulk and tail effective sample size must be above this many draws."),
        divergent: share.default(0.002).describe("The largest share of transitions that may diverge."),
      })
      .prefault({})
      .describe("What a posterior must meet to count as converged."),
  });
}

/** Just what a chain needs, so that it stays cached when another setting changes. */
export function chainOf(settings: Required<ChainSettings>): ChainSettings {
  const { warmup, draws, thin, targetAcceptance, minTreeDepth, maxTreeDepth } = settings;
  return { warmup, draws, thin, targetAcceptance, minTreeDepth, maxTreeDepth };
}
