export { biomassIndices } from "./biomass-indices.ts";
export { fillSurveys } from "./fill-surveys.ts";
export { readSurveyColumn } from "./read-survey-column.ts";
export { readSurveyStrata } from "./read-survey-strata.ts";
