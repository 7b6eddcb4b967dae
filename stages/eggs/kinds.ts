import type { HarvestResult } from "../../src/ecology/eggs/harvest.ts";
import type { OilingResult } from "../../src/ecology/eggs/oiling.ts";
import type { BreedingParameters } from "../../src/ecology/eggs/parameters.ts";
import type { Reconstructions, SampledSets } from "../../src/ecology/eggs/results.ts";
import { kind } from "../../src/engine/stage.ts";

export const breedingParameters = kind<BreedingParameters>("breeding parameters");
export const parameterSets = kind<SampledSets[]>("parameter sets");
export const eggHarvests = kind<HarvestResult[]>("egg harvests");
export const reconstruction = kind<Reconstructions>("a colony's reconstruction");
export const oiling = kind<OilingResult[]>("oiling scenarios");
