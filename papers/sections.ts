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
      sensitivitySection({ sensitivities: results.sensitivities }),
    ],
    "The earlier papers": [
      closedModelSection({ closedModels: results.closedModels }),
      metapopulationSection({ metapopulation: results.metapopulation }),
      eggHarvestSection({ parameterSets, eggHarvests, reconstruction }),
      oilingSection({ oiling: results.oiling }),
    ],
    "Do the published numbers come back?": [reproductionSection({ reproduction: results.reproduction })],
  };
}
