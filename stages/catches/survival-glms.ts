import { z } from "zod";
import { fitRegressions } from "../../src/ecology/catches/regressions.ts";
import { sameName } from "../../src/ecology/colony.ts";
import { DataError } from "../../src/ecology/data-error.ts";
import { diagnosis } from "../../src/ecology/population/diagnostics/refit.ts";
import { defineStage, optional } from "../../src/engine/stage.ts";
import * as kinds from "../kinds.ts";
import { distinctList, name, positive } from "../settings.ts";
import { region } from "./settings.ts";
import { regressionTables } from "./tables.ts";

const RESPONSE = "adult_survival";

export const survivalGlms = defineStage({
  name: "survival-glms",
  about: "Repeats the catch regressions on a fit's annual survival, beside the survival observed at other colonies.",
  inputs: {
    fit: kinds.populationFit,
    observed: optional(kinds.observations),
    catches: kinds.catches,
    indices: kinds.biomassIndices,
  },
  settings: z.strictObject({
    analysis: name.describe("The name that the result tables give this analysis."),
    region: region.extend({ name }).describe("The region's name, colonies, fish species and surveys."),
    radiiNmi: distinctList(positive, String)
      .min(1)
      .describe("The distances from a colony, in nautical miles, within which catches are summed."),
  }),
  output: kinds.survivalGlms,
  run({ inputs: { fit, observed = [], catches, indices }, settings: { analysis, region, radiiNmi }, origin, warn }) {
    const { colony } = fit.data;
    if (!region.colonies.some((it) => sameName(it, colony)))
      throw new DataError(`The fit is of ${colony}, which is not among the region's colonies. Add it.`);
    if (!fit.verdict.converged) warn("These regressions rest on a fit that did not converge.");
    const survival = [
      ...observed.filter((row) => !sameName(row.colony, colony)),
      ...fit.annual.map(({ year, survival: value }) => ({ year, colony, value, series: null, measure: null })),
    ];
    const fits = fitRegressions(
      { tables: { survival }, catches, indices },
      {
        responses: { [RESPONSE]: { table: "survival", transform: "logit" } },
        regions: { [region.name]: region },
        analyses: [
          {
            name: analysis,
            radiiNmi,
            cases: [{ response: RESPONSE, region: region.name, without: [], withholdModelA: false }],
          },
        ],
      },
      warn,
    );
    return {
      value: diagnosis(fit, fits),
      files: regressionTables(fits, { converged: () => fit.verdict.converged, origin: () => origin }),
      summary: `${fits.filter((it) => it.estimable).length} regressions`,
    };
  },
});
