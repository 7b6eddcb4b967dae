import type { ChainSettings } from "./chain.ts";
import type { Chain } from "./posterior.ts";

export interface RetrySettings extends ChainSettings {
  /** A chain in which more than this share of the transitions diverge is run again with smaller steps. */
  retryAbove?: number;
}

const MOST_RETRIES = 2;

/** The usual remedy for divergences, which is a higher target acceptance, applied to one chain. */
export function withRetries(
  { retryAbove = 1, ...settings }: RetrySettings,
  sample: (settings: ChainSettings) => Chain,
): Chain {
  for (let retries = 0; ; retries++) {
    const chain = sample(settings);
    const { divergences, transitions } = chain.statistics;
    if (divergences <= retryAbove * transitions || retries === MOST_RETRIES) return chain;
    settings.targetAcceptance = 1 - (1 - settings.targetAcceptance) / 3;
  }
}
