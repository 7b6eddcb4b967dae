// The report's sections on the papers, which follow the assessment as appendices.
import {
  closedModelSection,
  eggHarvestSection,
  metapopulationSection,
  oilingSection,
  reproductionSection,
  sensitivitySection,
  thesisDiagnosticSection,
  thesisModelSection,
  thesisPosteriorSection,
  thesisProjectionSection,
} from "demersus";
import type { papersBeside } from "./index.ts";

// The titles that the report gives to the cases of the papers' configs.

const assumptions = {
  "forced tag fit": "Re-sighting set to match the sightings",
  "constant curve": "Mortality unrelated to sardine",
  "two-line curve": "Mortality as two straight lines",
  "inverse-power curve": "Mortality as an inverse power",
  "constant spread": "Mortality equally variable at all sardine levels",
};

const casesAndAreas = {
  robben_dassen: "Robben and Dassen",
  "paper's Table 5": "The paper's estimates",
  "refit, S held": "Refit with adult survival held",
  "alone, survival held": "One area, survival held",
  alone: "One area",
  "west, survival held": "Three areas, survival held",
  west: "Three areas",
  "Dyer movement": "Movement from Dyer only",
};

const scenarios = {
  spill: "One large spill",
  "spill, rehabilitation": "One large spill, with rehabilitation",
  "chronic, no search": "Some oil every year, with no search",
  "daily search, 1 nearby": "Daily searches, 1 nearby clutch lost",
  "daily search, 2 nearby": "Daily searches, 2 nearby clutches lost",
  "daily search, 3 nearby": "Daily searches, 3 nearby clutches lost",
  "weekly search, 1 nearby": "Weekly searches, 1 nearby clutch lost",
  "weekly search, 2 nearby": "Weekly searches, 2 nearby clutches lost",
  "weekly search, 3 nearby": "Weekly searches, 3 nearby clutches lost",
};

export function appendicesOf({ thesis, results }: ReturnType<typeof papersBeside>) {
  const { series, histories, indices, advice } = thesis;
  const { fits, posteriors, residuals, retrospective, jitter, profiles, tagFit, projections } = results;
  const { parameterSets, eggHarvests, reconstruction } = results;
  return {
    "The thesis's own model": [
      thesisModelSection({ fits, posteriors, series, histories, indices }),
      thesisPosteriorSection({ posteriors }),
      thesisDiagnosticSection({ residuals, retrospective, jitter, profiles, tagFit }),
      thesisProjectionSection({ projections, advice }),
      sensitivitySection({ sensitivities: results.sensitivities }, { titles: assumptions }),
    ],
    "The earlier papers": [
      closedModelSection({ closedModels: results.closedModels }),
      metapopulationSection({ metapopulation: results.metapopulation }, { titles: casesAndAreas }),
      eggHarvestSection({ parameterSets, eggHarvests, reconstruction }),
      oilingSection({ oiling: results.oiling }, { titles: scenarios }),
    ],
    "Do the published numbers come back?": [reproductionSection({ reproduction: results.reproduction })],
  };
}
