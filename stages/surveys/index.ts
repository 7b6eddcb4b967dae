export { biomassIndices } from "./biomass-indices.ts";
export { readSurveyStrata } from "./read-survey-strata.ts";
