import { diagnosis } from "../../../src/ecology/population/diagnostics/refit.ts";
import { residualsOf } from "../../../src/ecology/population/diagnostics/residuals.ts";
import { defineStage } from "../../../src/engine/stage.ts";
import { toCsv } from "../../../src/tables/write-csv.ts";
import * as kinds from "../../kinds.ts";
import { labelsFor } from "./labels.ts";

export const residuals = defineStage({
  name: "residuals",
  about: "Gives a fit's residuals: those of the observations, and those of the yearly rates about their curves.",
  inputs: { fit: kinds.populationFit },
  output: kinds.residuals,
  run({ inputs: { fit }, origin, warn }) {
    const value = residualsOf(fit);
    const labels = labelsFor(fit, origin, warn);
    const files = {
      "residuals.csv": toCsv(
        value.flatMap(({ series, years }) => years.map((year) => ({ series, ...year }))),
        {
          series: (row) => row.series,
          year: (row) => row.year,
          observed: (row) => row.observed,
          expected: (row) => row.expected,
          residual: (row) => row.residual,
          standardised: (row) => row.standardised,
          ...labels,
        },
      ),
      "runs.csv": toCsv(value, {
        series: (row) => row.series,
        positive: ({ test }) => test.positive,
        negative: ({ test }) => test.negative,
        runs: ({ test }) => test.runs,
        expected_runs: ({ test }) => test.expectedRuns,
        p: ({ test }) => test.p,
        ...labels,
      }),
    };
    const failing = value.filter(({ test }) => !(test.p >= 0.05)).map(({ series }) => series);
    return {
      value: diagnosis(fit, value),
      files,
      summary: failing.length > 0 ? `the runs test fails for ${failing.join(", ")}` : "all pass the runs test",
    };
  },
});
