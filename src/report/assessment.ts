import type { Advice } from "../ecology/advice/headlines.ts";
import type { Sensitivity } from "../ecology/advice/sensitivity.ts";
import type { ClosedPosterior } from "../ecology/closed-model/posterior.ts";
import type { ClosureEffect } from "../ecology/closure/effects.ts";
import type { ClosurePower } from "../ecology/closure/power.ts";
import type { Jitter } from "../ecology/diagnostics/jitter.ts";
import type { Profile } from "../ecology/diagnostics/profile.ts";
import type { Diagnosis } from "../ecology/diagnostics/refit.ts";
import type { ResidualSeries } from "../ecology/diagnostics/residuals.ts";
import type { Retrospective } from "../ecology/diagnostics/retrospective.ts";
import type { TagFit } from "../ecology/diagnostics/tag-fit.ts";
import type { HarvestResult } from "../ecology/eggs/harvest.ts";
import type { OilingResult } from "../ecology/eggs/oiling.ts";
import type { Reconstructions, SampledSets } from "../ecology/eggs/results.ts";
import type { CatchRegression } from "../ecology/glm/regressions.ts";
import type { GlmResults } from "../ecology/glm/results.ts";
import type { Metapopulation } from "../ecology/metapopulation/comparison.ts";
import type { MoultSeries } from "../ecology/moult/series.ts";
import type { MoultTotal } from "../ecology/moult/totals.ts";
import type { PopulationFit } from "../ecology/population/fit.ts";
import type { PopulationPosterior } from "../ecology/posterior/posterior.ts";
import type { SardineFutures } from "../ecology/projection/futures.ts";
import type { Projection } from "../ecology/projection/projection.ts";
import type { Reproduction } from "../ecology/reproduction/compare.ts";
import type { BiomassIndex } from "../ecology/surveys/indices.ts";
import type { EncounterHistories, Removal } from "../ecology/tags/histories.ts";
import type { SurvivalAnalysis } from "../ecology/tags/survival.ts";
import type { Outline } from "./lineage.ts";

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

/** The last release, and what has changed since. A headline that one side lacks is NaN there. */
export interface SinceRelease {
  release: string;
  date: string;
  changes: string[];
  headlines: { quantity: string; label: string; before: number; after: number; mcse: number }[];
}

export interface Assessment extends Results {
  title: string;
  outline: Outline;
  missing: readonly MissingInput[];
  since: SinceRelease | null;
}
