import { z } from "zod";
import { positive, share } from "../settings.ts";

/** The settings of any stage that samples, with the defaults that suit its model. */
export function samplerSettings(usual: { warmup: number; thin: number; targetAcceptance: number }) {
  return z.strictObject({
    chains: z.int().min(1).max(1000).default(4),
    warmup: z.int().min(100).default(usual.warmup),
    draws: z.int().min(20).default(1000),
    thin: z.int().min(1).default(usual.thin),
    targetAcceptance: share.gt(0).lt(1).default(usual.targetAcceptance),
    maxTreeDepth: z.int().min(1).max(20).default(10),
    limits: z
      .strictObject({ rhat: positive.default(1.01), ess: positive.default(400), divergent: share.default(0.002) })
      .prefault({}),
  });
}
