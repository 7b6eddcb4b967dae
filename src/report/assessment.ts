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

export interface Labelled<T> {
  value: T;
  simulated: boolean;
}

export type NamedFit = Labelled<PopulationFit> & { name: string };

export type NamedPosterior = Labelled<PopulationPosterior> & { name: string };
export type NamedClosedModel = Labelled<ClosedPosterior> & { name: string };
export type Diagnostic<T> = Labelled<Diagnosis<T>>;

/** The results that a report shows. A study need not have them all. */
export interface Assessment {
  title: string;
  totals?: Labelled<MoultTotal[]>;
  series?: Labelled<MoultSeries>;
  histories?: Labelled<EncounterHistories & { removals: Removal[] }>;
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
