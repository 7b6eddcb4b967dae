export { eggHarvests } from "./egg-harvests.ts";
export { harvestAndOilingCells } from "./harvest-and-oiling-cells.ts";
export { oiling } from "./oiling.ts";
export { parameterSets } from "./parameter-sets.ts";
export { readBreedingParameters } from "./read-breeding-parameters.ts";
export { reconstruction } from "./reconstruction.ts";
