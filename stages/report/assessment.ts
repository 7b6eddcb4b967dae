import type { Advice } from "../../src/ecology/advice/headlines.ts";
import type { Sensitivity } from "../../src/ecology/advice/sensitivity.ts";
import type { CatchRegression } from "../../src/ecology/catches/regressions.ts";
import type { GlmResults } from "../../src/ecology/catches/results.ts";
import type { ClosedPosterior } from "../../src/ecology/closed-model/posterior.ts";
import type { ClosureEffect } from "../../src/ecology/closures/effects.ts";
import type { ClosurePower } from "../../src/ecology/closures/power.ts";
import type { HarvestResult } from "../../src/ecology/eggs/harvest.ts";
import type { OilingResult } from "../../src/ecology/eggs/oiling.ts";
import type { Reconstructions, SampledSets } from "../../src/ecology/eggs/results.ts";
import type { Metapopulation } from "../../src/ecology/metapopulation/comparison.ts";
import type { MoultSeries } from "../../src/ecology/moult/series.ts";
import type { MoultTotal } from "../../src/ecology/moult/totals.ts";
import type { Jitter } from "../../src/ecology/population/diagnostics/jitter.ts";
import type { Profile } from "../../src/ecology/population/diagnostics/profile.ts";
import type { Diagnosis } from "../../src/ecology/population/diagnostics/refit.ts";
import type { ResidualSeries } from "../../src/ecology/population/diagnostics/residuals.ts";
import type { Retrospective } from "../../src/ecology/population/diagnostics/retrospective.ts";
import type { TagFit } from "../../src/ecology/population/diagnostics/tag-fit.ts";
import type { PopulationFit } from "../../src/ecology/population/fit.ts";
import type { PopulationPosterior } from "../../src/ecology/population/posterior/posterior.ts";
import type { SardineFutures } from "../../src/ecology/projections/futures.ts";
import type { Projection } from "../../src/ecology/projections/projection.ts";
import type { Reproduction } from "../../src/ecology/reproduction/compare.ts";
import type { BiomassIndex } from "../../src/ecology/surveys/indices.ts";
import type { EncounterHistories, Removal } from "../../src/ecology/tags/histories.ts";
import type { SurvivalAnalysis } from "../../src/ecology/tags/survival.ts";
import type { Block } from "../../src/report/blocks.ts";

export interface Labelled<T> {
  value: T;
  simulated: boolean;
}

export type Named<T> = Labelled<T> & { name: string };
export type NamedFit = Named<PopulationFit>;
export type NamedPosterior = Named<PopulationPosterior>;
export type NamedClosedModel = Named<ClosedPosterior>;
export type Diagnostic<T> = Labelled<Diagnosis<T>>;

/** The results that a report shows, under the names of its inputs. A study need not have them all. */
export interface Results {
  totals?: Labelled<MoultTotal[]>;
  series?: Labelled<MoultSeries>;
  histories?: Labelled<EncounterHistories & { removals: Removal[] }>;
  tagSurvival?: Labelled<SurvivalAnalysis[]>;
  indices?: Labelled<BiomassIndex[]>;
  glms?: Labelled<GlmResults>;
  fits: NamedFit[];
  posteriors: NamedPosterior[];
  retrospective?: Diagnostic<Retrospective>;
  jitter?: Diagnostic<Jitter>;
  profiles?: Diagnostic<Profile[]>;
  residuals?: Diagnostic<ResidualSeries[]>;
  tagFit?: Diagnostic<TagFit[]>;
  survivalGlms?: Diagnostic<CatchRegression[]>;
  power?: Labelled<ClosurePower[]>;
  closures?: Labelled<ClosureEffect[]>;
  futures?: Labelled<SardineFutures>;
  projections: Projection[];
  sensitivities?: Labelled<Sensitivity[]>;
  advice?: Advice;
  closedModels: NamedClosedModel[];
  metapopulation?: Labelled<Metapopulation>;
  parameterSets?: Labelled<SampledSets[]>;
  eggHarvests?: Labelled<HarvestResult[]>;
  reconstruction?: Labelled<Reconstructions>;
  oiling?: Labelled<OilingResult[]>;
  reproduction?: Reproduction;
}

export type InputName = keyof Results;

/** An input that the config connects, but that has no result. */
export interface MissingInput {
  slot: InputName;
  key?: string;
  stage: string;
  /** The failed stages that it waited for, or itself. */
  blockedBy: readonly string[];
}

export interface Assessment extends Results {
  missing: readonly MissingInput[];
}

export type Section = { id: string; title: string; blocks: Block[] };
