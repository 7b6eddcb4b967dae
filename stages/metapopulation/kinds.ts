import type { Metapopulation } from "../../src/ecology/metapopulation/comparison.ts";
import type { SurvivalEstimate, YearlySeries } from "../../src/ecology/metapopulation/series.ts";
import { kind } from "../../src/engine/stage.ts";

export const yearlySeries = kind<YearlySeries[]>("yearly series");
export const survivalEstimates = kind<SurvivalEstimate[]>("survival estimates");
export const metapopulation = kind<Metapopulation>("metapopulation fits");
