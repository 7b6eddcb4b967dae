import type { Catch, Observation } from "../../src/ecology/catches/observations.ts";
import type { CatchRegression } from "../../src/ecology/catches/regressions.ts";
import type { GlmResults } from "../../src/ecology/catches/results.ts";
import type { Diagnosis } from "../../src/ecology/population/diagnostics/refit.ts";
import { kind } from "../../src/engine/stage.ts";

export const catches = kind<Catch[]>("catches");
export const observations = kind<Observation[]>("a response table");
export const glms = kind<GlmResults>("regressions");
export const survivalGlms = kind<Diagnosis<CatchRegression[]>>("regressions on modelled survival");
