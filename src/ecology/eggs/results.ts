import type { Summary } from "./monte-carlo.ts";
import type { ParameterSets } from "./parameters.ts";
import type { Reconstruction, ReconstructionChoices } from "./reconstruction.ts";

export interface SampledSets extends ParameterSets {
  firstYearSurvival: Summary;
}

export interface Census {
  year: number;
  birds: number;
}

export interface Reconstructions extends Pick<ReconstructionChoices, "firstYear" | "lastYear" | "harvests"> {
  colony: string;
  /** Independent estimates, which are only shown beside the model's. */
  censuses: Census[];
  bySampler: Reconstruction[];
}
