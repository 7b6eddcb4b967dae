// What the built-in stages give and take. A stage of your own names these to connect to them.

import type { Advice } from "../src/ecology/advice/headlines.ts";
import type { Sensitivity, SensitivityFit } from "../src/ecology/advice/sensitivity.ts";
import type { ClosureEffect, ClosureResponse } from "../src/ecology/closure/effects.ts";
import type { ClosurePower } from "../src/ecology/closure/power.ts";
import type { Jitter } from "../src/ecology/diagnostics/jitter.ts";
import type { Profile } from "../src/ecology/diagnostics/profile.ts";
import type { Diagnosis } from "../src/ecology/diagnostics/refit.ts";
import type { ResidualSeries } from "../src/ecology/diagnostics/residuals.ts";
import type { Retrospective } from "../src/ecology/diagnostics/retrospective.ts";
import type { Recovery } from "../src/ecology/diagnostics/self-test.ts";
import type { TagFit } from "../src/ecology/diagnostics/tag-fit.ts";
import type { Catch, Observation } from "../src/ecology/glm/observations.ts";
import type { CatchRegression } from "../src/ecology/glm/regressions.ts";
import type { GlmResults } from "../src/ecology/glm/results.ts";
import type { SeasonCurve } from "../src/ecology/moult/curve.ts";
import type { ListedTotal, MoultSeries } from "../src/ecology/moult/series.ts";
import type { MoultCount, MoultTotal } from "../src/ecology/moult/totals.ts";
import type { ColonySpill, PopulationData } from "../src/ecology/population/data.ts";
import type { PopulationFit } from "../src/ecology/population/fit.ts";
import type { PopulationPosterior } from "../src/ecology/posterior/posterior.ts";
import type { SardineFutures } from "../src/ecology/projection/futures.ts";
import type { Projection } from "../src/ecology/projection/projection.ts";
import type { GivenTrajectories } from "../src/ecology/projection/trajectories.ts";
import type { BiomassIndex } from "../src/ecology/surveys/indices.ts";
import type { StratumBiomass } from "../src/ecology/surveys/strata.ts";
import type { EncounterHistories, Removal } from "../src/ecology/tags/histories.ts";
import type { TagRecords } from "../src/ecology/tags/records.ts";
import { kind } from "../src/engine/stage.ts";

export const moultCounts = kind<MoultCount[]>("moult counts");
export const listedTotals = kind<ListedTotal[]>("listed moult totals");
export const moultCurves = kind<SeasonCurve[]>("moult curves");
export const tagRecords = kind<TagRecords>("tag records");
export const surveyStrata = kind<StratumBiomass[]>("survey strata");
export const catches = kind<Catch[]>("catches");
export const observations = kind<Observation[]>("a response table");
export const oilSpills = kind<ColonySpill[]>("oil spills");
/** These two are null if their optional file is absent. */
export const sardineTrajectories = kind<GivenTrajectories[] | null>("sardine trajectories");
export const closureResponses = kind<ClosureResponse[] | null>("closure responses");

export const moultTotals = kind<MoultTotal[]>("fitted moult totals");
export const moultSeries = kind<MoultSeries>("a moult series");
export const tagHistories = kind<EncounterHistories & { removals: Removal[] }>("encounter histories");
export const biomassIndices = kind<BiomassIndex[]>("biomass indices");
export const glms = kind<GlmResults>("regressions");
export const modelData = kind<PopulationData>("model data");
export const populationFit = kind<PopulationFit>("a population fit");
export const posterior = kind<PopulationPosterior>("a posterior");
export const retrospective = kind<Diagnosis<Retrospective>>("a retrospective analysis");
export const jitter = kind<Diagnosis<Jitter>>("jittered fits");
export const profiles = kind<Diagnosis<Profile[]>>("likelihood profiles");
export const residuals = kind<Diagnosis<ResidualSeries[]>>("residuals");
export const tagFit = kind<Diagnosis<TagFit[]>>("tag fits");
export const selfTest = kind<Diagnosis<Recovery[]>>("a self-test");
export const sardineFutures = kind<SardineFutures>("sardine futures");
export const projections = kind<Projection[]>("projections");
export const sensitivityFits = kind<SensitivityFit[]>("fits under other assumptions");
export const sensitivities = kind<Sensitivity[]>("sensitivities");
export const survivalGlms = kind<Diagnosis<CatchRegression[]>>("regressions on modelled survival");
export const closurePower = kind<ClosurePower[]>("a power analysis");
export const closureEffects = kind<ClosureEffect[]>("closure effects");
export const advice = kind<Advice>("advice");
/** For a stage whose only results are its files. */
export const filesOnly = kind<null>("files only");

export * from "./field/kinds.ts";
export * from "./papers/kinds.ts";
export * from "./reproduction/kinds.ts";
