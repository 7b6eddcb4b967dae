import type { GlmResults } from "../ecology/glm/results.ts";
import type { MoultSeries } from "../ecology/moult/series.ts";
import type { MoultTotal } from "../ecology/moult/totals.ts";
import type { PopulationFit } from "../ecology/population/fit.ts";
import type { Projection } from "../ecology/projection/statistics.ts";
import type { BiomassIndex } from "../ecology/surveys/indices.ts";
import type { EncounterHistories, Removal } from "../ecology/tags/histories.ts";

export interface Labelled<T> {
  value: T;
  simulated: boolean;
}

export type NamedFit = Labelled<PopulationFit> & { name: string };

/** The results that a report shows. A study need not have them all. */
export interface Assessment {
  title: string;
  totals?: Labelled<MoultTotal[]>;
  series?: Labelled<MoultSeries>;
  histories?: Labelled<EncounterHistories & { removals: Removal[] }>;
  indices?: Labelled<BiomassIndex[]>;
  glms?: Labelled<GlmResults>;
  fits: NamedFit[];
  projections: Projection[];
}
