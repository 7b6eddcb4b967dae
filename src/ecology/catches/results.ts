import type { Demography, GrowthChange } from "./growth.ts";
import type { LocalCatch } from "./local-catches.ts";
import type { CatchRegression } from "./regressions.ts";
import type { Tally } from "./tallies.ts";

export interface GlmResults {
  fits: CatchRegression[];
  demographies: Demography[];
  growthChanges: GrowthChange[];
  localCatches: LocalCatch[];
  tallies: Tally[];
}
