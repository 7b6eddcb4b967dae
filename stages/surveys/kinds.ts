import type { BiomassIndex } from "../../src/ecology/surveys/indices.ts";
import type { StratumBiomass } from "../../src/ecology/surveys/strata.ts";
import { kind } from "../../src/engine/stage.ts";

export const surveyStrata = kind<StratumBiomass[]>("survey strata");
export const biomassIndices = kind<BiomassIndex[]>("biomass indices");
